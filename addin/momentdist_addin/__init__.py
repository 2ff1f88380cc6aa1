"""The Excel add-in: worksheet functions, ribbon actions, and their build and install."""
