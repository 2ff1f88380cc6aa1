"""A sheet as data: formulas that carry their values, in blocks that get their addresses last."""
