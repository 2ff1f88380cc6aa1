"""One member by itself: its constants, its fixed-end moments and its bent shape."""
