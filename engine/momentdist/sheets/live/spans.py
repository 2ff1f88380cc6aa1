"""Moments along the members, from the end moments, the start shear and the loads."""

from itertools import pairwise

from momentdist.algebra import Array, Number
from momentdist.members.loads import SpanLoad
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import value_of
from momentdist.sheets.cells.functions import total
from momentdist.sheets.live.curves import Curve, Piece, Points, piece_at
from momentdist.sheets.live.shapes import ShapeCells
from momentdist.sheets.live.statics import StaticsCells

_NOTE = (
    "M is sagging positive. From each point on, V falls by the load w and M rises by V. A peak lies where V is zero;"
    " where V has no zero, its row falls back on an end of the stretch."
)


class SpanCells:
    """`straight` leaves out what an axial force adds as the member bows; `moments` has it all."""

    def __init__(self, sheet: Sheet, working: Sheet, statics: StaticsCells, shapes: ShapeCells) -> None:
        self.statics, self.shapes, self.loads = statics, shapes, statics.actions.on_members
        self.members, self.cells = statics.model.members, statics.cells
        shown = Points(sheet, "Moments along the loaded members", ("V", "M"), "force", _NOTE)
        hidden = Points(working, "Moments before bowing", ("V", "M"), "force")
        note = "The moments of the straight member, less N times its bow from the chord, at close stations."
        bowed = Points(sheet, "Moments along the beam-columns", ("slope of M", "M"), "force", note)
        self.straight: list[Curve] = []
        self.moments: list[Curve] = []
        for m, member in enumerate(self.cells.members):
            self.straight.append(self._straight(hidden if member.N else shown, m))
            self.moments.append(self._bowed(bowed, m) if member.N else self.straight[m])

    def _straight(self, points: Points, m: int) -> Curve:
        statics, L, loads = self.statics, self.cells.members[m].L, self.loads[m]
        M, V = statics.moments[2 * m], statics.shears[2 * m] - statics.leaning(m)
        if not any(load.type != "gradient" for load in loads):
            return Curve([Piece(0.0, L.value, M, V)], M + V * L)
        stations = self.shapes.stations(m, fine=False)
        breaks = [L, *(x for load in loads for x in load.breaks())]
        points.begin(self.members[m].member, M + self.at(m, "moment", 0.0), V - self.at(m, "point", 0.0))
        for a, b in pairwise(stations.tolist()):
            couple, force = self.at(m, "moment", a), self.at(m, "point", a)
            if a and (couple or force):
                points.jump(points.M + couple, points.V - force)
            place = next((x for x in breaks if _near(x, b, L.value)), b)
            points.run(place, *_intensity(loads, a, b, L.value), "end" if place is L else "load point")
        return points.curve()

    def at(self, m: int, kind: str, x: float) -> Number:
        """The sum of the point loads, or of the couples, at one place."""
        length = self.members[m].length
        return total(load.w for load in self.loads[m] if load.type == kind and _near(load.a, x, length))

    def closure(self, m: int) -> Number:
        """What the moment, followed along the member, misses the end moment by."""
        return self.straight[m].last + self.at(m, "moment", self.members[m].length) + self.statics.moments[2 * m + 1]

    def _bowed(self, points: Points, m: int) -> Curve:
        N, stations = self.cells.members[m].N, self.shapes.stations(m, fine=True)
        for k, (a, b) in enumerate(pairwise(stations.tolist())):
            piece, (first, last) = piece_at(self.straight[m].pieces, a, b), self.shapes.bow(m)[k]
            start = piece.M - N * first[0], piece.V - N * first[1]
            if not k:
                points.begin(self.members[m].member, *start)
            elif self._breaks(m, a, stations):
                points.jump(*start)
            points.run_through(b, piece.moment(b - a) - N * last[0], piece.shear(b - a) - N * last[1])
        return points.curve()

    def _breaks(self, m: int, x: float, stations: Array) -> bool:
        hinged = _near(self.members[m].hinge or 0.0, x, stations[-1])
        return bool(hinged or self.at(m, "moment", x) or self.at(m, "point", x))


def _near(place: Number, x: float, length: float) -> bool:
    return bool(abs(value_of(place) - x) <= 1e-9 * length)


def _intensity(loads: list[SpanLoad], a: float, b: float, length: float) -> tuple[Number, Number]:
    """The distributed load at `a`, and the rate at which it rises toward `b`."""
    w = rate = 0
    for strip in (strip for load in loads for strip in load.strips()):
        if value_of(strip.a) < (a + b) / 2 < value_of(strip.b):
            own = (strip.wb - strip.wa) / (strip.b - strip.a)
            w, rate = w + strip.wa + (0 if _near(strip.a, a, length) else own * (a - strip.a)), rate + own
    return w, rate
