"""Members joined into a frame: how it can move, how stiff it is, and what its loads start it with."""
