"""The sheets that gather results, once the calculation is in cells."""
