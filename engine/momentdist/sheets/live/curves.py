"""A quantity along a member, as cubic pieces, and the table of points that holds its peaks."""

from collections.abc import Sequence
from typing import NamedTuple

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import lifted, value_of
from momentdist.sheets.cells.functions import Area, choice, clamped, extreme, first_reaching, greatest, quotient, sqrt
from momentdist.sheets.cells.tables import Entry, Listing


class Piece(NamedTuple):
    """Named as for a moment: at `a` it is M, its slope is V, and the load is w, which rises at `rate`."""

    a: float
    b: float
    M: Number
    V: Number
    w: Number = 0
    rate: Number = 0

    def moment(self, s: Number) -> Number:
        return self.M + self.V * s - self.w * s**2 / 2 - self.rate * s**3 / 6

    def shear(self, s: Number) -> Number:
        return self.V - self.w * s - self.rate * s**2 / 2

    def part(self, a: float, b: float) -> "Piece":
        s = float(f"{a - self.a:.11g}") if abs(a - self.a) > 1e-10 * self.b else 0.0
        return Piece(a, b, self.moment(s), self.shear(s), self.w + self.rate * s, self.rate)

    def crest(self, sign: int) -> Number:
        """How far on the shear passes through zero, downward or upward; failing that, some point of the piece."""
        V, w, rate, length = sign * lifted(self.V), sign * self.w, sign * self.rate, self.b - self.a
        if not rate:
            return clamped(quotient(V, w), length)
        root = sqrt(greatest(w**2 + 2 * rate * V, 0))
        # Of the two ways to write the root, take the one that subtracts nothing.
        falling = choice(w > 0, 2 * V / (w + root), quotient(root - w, rate)) if w else quotient(root, rate)
        return clamped(falling, length)


def piece_at(pieces: Sequence[Piece], a: float, b: float, origin: float | None = None) -> Piece:
    """The piece that holds the stretch from `a` to `b`, begun afresh at `a` or at `origin`."""
    holder = next((piece for piece in pieces if (a + b) / 2 < piece.b), pieces[-1])
    return holder.part(a if origin is None else origin, b)


class Curve(NamedTuple):
    """`places` and `values` hold every point that could be a peak."""

    pieces: list[Piece]
    last: Number
    places: Area | None = None
    values: Area | None = None

    def peak(self, sign: int) -> Number:
        return extreme(sign, self.values) if self.values else extreme(sign, self.pieces[0].M, self.last)

    def place_of(self, peak: Number, sign: int, tie: Number) -> Number:
        if self.places and self.values:
            return first_reaching(self.places, self.values, peak, sign, tie)
        return choice(lifted(sign * (peak - self.pieces[0].M)) > tie, self.pieces[0].b, 0)


class Points:
    """Rows of x, slope and value. Each piece is worked from the row where it begins."""

    def __init__(self, sheet: Sheet, title: str, names: tuple[str, str], style: str, note: str = "") -> None:
        self.slope, self.value = names
        columns = {"member": "text", "point": "word", "x": "factor", "w": "figure", "w rises by": "figure"}
        self.listing = Listing(sheet, title, columns | dict.fromkeys(names, style), note)
        self.pieces: list[Piece] = []

    def begin(self, member: str, value: Number, slope: Number) -> None:
        self.pieces, self._first = [], self.listing.count + 1
        self._point(self.listing.row(member, "start"), 0, value, slope)

    def jump(self, value: Number, slope: Number) -> None:
        self._point(self.listing.row(None, "just beyond"), self._x, value, slope)

    def _point(self, row: Entry, x: Number, value: Number, slope: Number) -> None:
        self._row, self._x = row, row.put("x", x)
        self.M, self.V = row.put(self.value, value), row.put(self.slope, slope)

    def run(self, x: Number, w: Number, rate: Number, label: str) -> None:
        """Carry on to `x` under the given load."""
        start, loads = self._x, (self._row.put("w", w or None), self._row.put("w rises by", rate or None))
        piece = Piece(value_of(start), value_of(x), self.M, self.V, *loads)
        self.pieces.append(piece)
        for sign in (1, -1) if rate else (1,) if w else ():
            row = self.listing.row(None, "peak, if any")
            s = row.hold("x", start + piece.crest(sign)) - start
            row.put(self.value, piece.moment(s))
            row.put(self.slope, piece.shear(s))
        row = self.listing.row(None, label)
        s = row.hold("x", x) - start
        self._point(row, x, piece.moment(s), piece.shear(s))

    def run_through(self, x: float, value: Number, slope: Number) -> None:
        """Carry on to `x` along the cubic that arrives with the given value and slope."""
        length = x - value_of(self._x)
        rise = (value - self.M) / length
        w, rate = (4 * self.V + 2 * slope - 6 * rise) / length, (12 * rise - 6 * (self.V + slope)) / length**2
        self.run(x, w, rate, "station")

    def curve(self) -> Curve:
        return Curve(self.pieces, self.M, *(self.listing.column(name, self._first) for name in ("x", self.value)))
