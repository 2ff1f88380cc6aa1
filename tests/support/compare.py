import numpy as np


def assert_close(found, expected, share):
    """Two mappings of names to numbers agree within a share of the largest expected number."""
    want = np.array([expected[name] for name in expected], float)
    got = np.array([found[name] for name in expected], float)
    np.testing.assert_allclose(got, want, rtol=0, atol=share * np.abs(want).max())
