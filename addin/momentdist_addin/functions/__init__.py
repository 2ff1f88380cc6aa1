"""The work behind the worksheet functions. `udfs.py` declares them."""
