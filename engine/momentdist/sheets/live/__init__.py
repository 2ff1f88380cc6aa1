"""The engine's calculation once more, as cells: each class writes one step and hands on its references."""
