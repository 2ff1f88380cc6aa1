"""Pages into .xlsx files, and the commands that make those files."""
