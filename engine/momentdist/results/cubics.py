"""Between its load points a member's moment is a cubic, known from the value and slope at each end of the piece."""

from typing import NamedTuple

import numpy as np

from momentdist.algebra import Array

# Peaks that differ by less than this share are equal, and the first is reported.
TIE = 1e-12


class Peak(NamedTuple):
    value: float
    at: float


def coefficients(values: Array, slopes: Array, lengths: Array) -> Array:
    """Of 1, t, t² and t³ for t from 0 to 1. The last axis of `values` and `slopes` is the piece's two ends."""
    rise, first, last = values[..., 1] - values[..., 0], slopes[..., 0] * lengths, slopes[..., 1] * lengths
    return np.stack([values[..., 0], first, 3 * rise - 2 * first - last, first + last - 2 * rise], axis=-1)


def evaluate(cubics: Array, t: Array) -> Array:
    return np.asarray(cubics[..., :1] + t * (cubics[..., 1:2] + t * (cubics[..., 2:3] + t * cubics[..., 3:])))


def highest(cubics: Array) -> tuple[Array, Array]:
    """Each cubic's greatest value between 0 and 1, and where."""
    _, b, c, d = np.moveaxis(cubics, -1, 0)
    root = np.sqrt(np.maximum(c**2 - 3 * b * d, 0))
    # Of the two ways to write the root, take the one that subtracts nothing.
    top, bottom = np.where(c < 0, b, -c - root), np.where(c < 0, root - c, 3 * d)
    crest = np.clip(np.divide(top, bottom, out=np.zeros_like(top), where=bottom != 0), 0, 1)
    places = np.stack([np.zeros_like(crest), crest, np.ones_like(crest)], axis=-1)
    values = evaluate(cubics, places)
    tie = TIE * np.abs(cubics).max(axis=-1, keepdims=True)
    best = (values >= values.max(axis=-1, keepdims=True) - tie).argmax(axis=-1)[..., None]
    return np.take_along_axis(values, best, -1)[..., 0], np.take_along_axis(places, best, -1)[..., 0]


class Curve(NamedTuple):
    """A quantity along a member: a cubic between each pair of stations."""

    stations: Array
    cubics: Array

    @classmethod
    def through(cls, stations: Array, values: Array, slopes: Array) -> "Curve":
        return cls(stations, coefficients(values, slopes, np.diff(stations)))

    def greatest(self, sign: int = 1) -> Peak:
        """The highest point, or with a sign of −1 the lowest."""
        values, places = highest(sign * self.cubics)
        k = int((values >= values.max() - TIE * np.abs(self.cubics).max()).argmax())
        a, b = self.stations[k : k + 2]
        return Peak(sign * float(values[k]) + 0.0, float(a + places[k] * (b - a)))

    def largest(self) -> Peak:
        return max(self.greatest(), self.greatest(-1), key=lambda found: abs(found.value))

    def at(self, x: Array) -> Array:
        """At a jump, the value just beyond it."""
        k = np.clip(np.searchsorted(self.stations, x, "right") - 1, 0, len(self.cubics) - 1)
        t = (x - self.stations[k]) / np.diff(self.stations)[k]
        return evaluate(self.cubics[k], t[:, None])[:, 0]
