"""Joint movements and bent shapes. The coefficients come from integration, and multiply the live causes."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from momentdist.algebra import Array, Number
from momentdist.members.flexure import Flexure
from momentdist.members.loads import SpanLoad
from momentdist.results.spans import by_rotation, fine_stations, load_stations
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import value_of
from momentdist.sheets.cells.functions import total
from momentdist.sheets.cells.tables import Cells, Listing
from momentdist.sheets.live.actions import ActionCells
from momentdist.sheets.live.curves import Curve, Points
from momentdist.sheets.live.equations import Solved
from momentdist.sheets.live.loads import unit_loads

Bow = tuple[Number, Number]  # deflection and slope, from the chord
_BOWS = {"member": "text", "x": "factor", "deflection": "figure", "slope": "figure"}
_MOVES = {"joint": "text", "x": "figure", "y": "figure", "rotation": "figure"}


class ShapeCells:
    """Writes nothing until it is asked."""

    def __init__(self, sheet: Sheet, actions: ActionCells, moments: Cells, exact: Solved) -> None:
        self.sheet, self.actions, self.moments, self.exact = sheet, actions, moments, exact
        self.cells, self.geometry, self.members = actions.cells, actions.geometry, actions.cells.model.members
        self._listing = Listing(sheet, "Bow of each member from its chord", _BOWS)
        self._points = Points(sheet, "Deflection along each member", ("slope", "deflection"), "figure")
        self._deflections: dict[int, Curve | None] = {}
        self._bows: dict[int, list[tuple[Bow, Bow]]] = {}

    def stations(self, m: int, fine: bool) -> Array:
        loads = [SpanLoad(*map(value_of, load)) for load in self.actions.on_members[m]]
        member, axial = self.members[m], float(self.cells.frame.axial[m])
        return fine_stations(member, axial, loads) if fine else load_stations(member, loads)

    def bow(self, m: int) -> list[tuple[Bow, Bow]]:
        """At both ends of each piece between the fine stations."""
        if m not in self._bows:
            self._bows[m] = self._bow(m)
        return self._bows[m]

    def _bow(self, m: int) -> list[tuple[Bow, Bow]]:
        member, own, axial = self.members[m], self.cells.members[m], float(self.cells.frame.axial[m])
        stations, turned = self.stations(m, fine=True), by_rotation(member, axial)
        units = [unit for load in self.actions.on_members[m] for unit in unit_loads(load)]
        shapes = Flexure(member, axial, [load for _, load in units], stations).solve(turned, stations)
        ends = [self._end_rotation(2 * m + k) if turned[k] else self.moments[2 * m + k] for k in (0, 1)]
        causes = [*ends, *(size for size, _ in units)]
        # A rotation or a gradient bends a member alike whatever its stiffness; any other cause goes with 1/EI.
        free = [*turned, *(load.type == "gradient" for _, load in units)]

        def caused(coefficients: Array, scale: Array) -> Number:
            terms = list(
                zip(np.where(np.abs(coefficients) > 1e-13 * scale, coefficients, 0.0), causes, free, strict=True)
            )
            forced = total(c * member.E * member.I * cause for c, cause, is_free in terms if not is_free)
            return forced / (own.E * own.I) + total(c * cause for c, cause, is_free in terms if is_free)

        def at(k: int, side: int) -> Bow:
            scale = np.abs(shapes.slope).max(axis=(0, 1))
            bow = caused(shapes.deflection[k, side], scale * member.length), caused(shapes.slope[k, side], scale)
            deflection, slope = self._listing.row(member.member, float(stations[k + side]), *bow).cells[2:]
            return deflection, slope

        pieces: list[tuple[Bow, Bow]] = []
        for k, x in enumerate(stations[:-1]):
            pieces.append((pieces[-1][1] if k and not self._is_hinge(m, x) else at(k, 0), at(k, 1)))
        return pieces

    def _is_hinge(self, m: int, x: float) -> bool:
        return abs(x - (self.members[m].hinge or 0.0)) <= 1e-9 * self.members[m].length

    def _end_rotation(self, e: int) -> Number:
        swayed = total(chord * self.exact.sways[k] for k, chord in self.cells.modes_of[e // 2].items())
        return self.exact.rotations.get(self.cells.joint_of[e], 0) - self.actions.effects.chords[e // 2] - swayed

    @cached_property
    def displacements(self) -> list[list[Number]]:
        """Each joint's movement along x and y, and its rotation. An overhang turns with its root, and bends."""
        cells, listing = self.cells, Listing(self.sheet, "Joint movements", _MOVES)
        rotations, carried = dict(self.exact.rotations), dict[int, Number]()
        for tip in reversed(self.geometry.tips):
            outer, root, member = cells.joint_of[tip], cells.joint_of[tip ^ 1], cells.members[tip // 2]
            slopes = self.bow(tip // 2)[0][0][1], self.bow(tip // 2)[-1][1][1]
            row = listing.row(f"chord of {self.geometry.member_name(tip)}")
            chord, sense = row.put("rotation", rotations.get(root, 0) - slopes[1 - tip % 2]), 1 if tip % 2 else -1
            rotations[outer] = chord + slopes[tip % 2]
            carried[2 * outer] = row.put("x", carried.get(2 * root, 0) + sense * chord * member.dy)
            carried[2 * outer + 1] = row.put("y", carried.get(2 * root + 1, 0) - sense * chord * member.dx)
        moves = [self._swayed(dof) + carried.get(dof, 0) for dof in range(2 * self.geometry.joint_count)]
        joints = enumerate(cells.model.joints)
        return [listing.row(own.joint, *moves[2 * j : 2 * j + 2], rotations.get(j, 0)).cells[1:] for j, own in joints]

    def _swayed(self, dof: int) -> Number:
        swayed = total(share * self.exact.sways[k] for k, share in self.cells.movements[dof].items())
        return swayed + self.actions.effects.moved[dof]

    def deflection(self, m: int) -> Curve | None:
        """Toward the member's bottom, with its joints' movements. None where only given figures describe it."""
        if m not in self._deflections:
            self._deflections[m] = None if m in self.actions.unknown else self._deflection(m)
        return self._deflections[m]

    def _deflection(self, m: int) -> Curve:
        own, points = self.cells.members[m], self._points
        start, end = (
            x * own.sin - y * own.cos for x, y, _ in (self.displacements[j] for j in self.geometry.joints_of[m])
        )
        chord = (end - start) / own.L
        for (a, b), (first, last) in zip(pairwise(self.stations(m, fine=True).tolist()), self.bow(m), strict=True):
            if not a:
                points.begin(self.members[m].member, start, chord + first[1])
            elif self._is_hinge(m, a):
                points.jump(points.M, chord + first[1])
            points.run_through(b, start + chord * b + last[0], chord + last[1])
        return points.curve()
