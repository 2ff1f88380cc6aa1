"""Stiffness, distribution and carry-over factors, and the sway modes."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from momentdist.algebra import Number, entries
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import lifted
from momentdist.sheets.cells.functions import total
from momentdist.sheets.cells.tables import Across, Cells, Listing, end_columns
from momentdist.sheets.live.inputs import Inputs
from momentdist.sheets.live.members import member_cells
from momentdist.structure.frame import Frame

_MODES = {"mode": "text", "member": "word", "across": "figure", "ψ": "figure", "M start": "turn", "M end": "turn"}


class FrameCells:
    """The cells behind the arrays of `Frame`, under the same names."""

    def __init__(self, sheet: Sheet, inputs: Inputs, frame: Frame) -> None:
        self.sheet, self.inputs, self.frame = sheet, inputs, frame
        self.geometry, self.model = frame.geometry, frame.model
        self.far: list[int] = frame.far.tolist()
        self.joint_of: list[int] = self.geometry.joint_of.tolist()
        self.members = member_cells(sheet, inputs, frame)
        self._given = {self.geometry.end_of(factor.member, factor.joint): factor for factor in self.model.factors}
        self._factors()
        self._modes()

    def _factors(self) -> None:
        frame, geometry = self.frame, self.geometry
        note = (
            "K turns the end by one radian with the far end fixed. Modified K is K(1 − COF·COF), or 3/4 K, where the"
            " far end is pinned."
        )
        table = Across(self.sheet, "Stiffness and distribution factors", end_columns(geometry), note)
        self.L = table.row("L", {e: self.members[e // 2].L for e in range(2 * geometry.member_count)}, "factor")
        ends = [e for e in geometry.table_order if geometry.is_spring(e) or not geometry.overhang[e // 2]]
        self.fixed_K = table.row("K", {e: self._stiffness(e) for e in ends}, "figure")
        self.fixed_COF = table.row("COF, far end fixed", {e: self._carry_over(e) for e in ends}, "factor")
        self.K = table.row("Modified K", {e: self._modified(e) for e in geometry.table_order}, "figure")
        given = {e: self.inputs.number(self._given[e].row, "DF", DF) for e, DF in frame.given_DF.items()}
        self.DF = self.distribution_factors(table, self.K, geometry.turning.tolist(), given=given)
        carried = {e: self.fixed_COF[e] if frame.COF[e] else 0 for e in geometry.table_order}
        self.COF = table.row("COF", carried, "factor", "ruled")
        self.S: Cells = defaultdict(int)
        if turned := {m for chords in frame.sway.rotated for m in chords}:
            self.S = table.row("S, for sway", {e: self._sway_term(e) for e in ends if e // 2 in turned}, "figure")

    def distribution_factors(
        self, table: Across, K: Cells, joints: Iterable[int], suffix: str = "", given: Cells | None = None
    ) -> dict[int, Number]:
        """Adds the rows ΣK and DF."""
        at = {j: [e for e in self.geometry.ends_at[j] if e in table.places] for j in joints}
        sums = table.row(f"ΣK{suffix}", {ends[0]: total(K[e] for e in ends) for ends in at.values()}, "figure")
        shares = {e: K[e] / sums[ends[0]] for ends in at.values() for e in ends}
        return table.row(f"DF{suffix}", dict.fromkeys(table.places, 0) | shares | dict(given or {}), "factor")

    def spring(self, joint: int, axis: int) -> Number:
        """Along x, along y, or against turning."""
        own, name = self.model.joints[joint], ("kx", "ky", "kr")[axis]
        stiffness = getattr(own, name)
        return stiffness and self.inputs.number(own.row, name, stiffness, not self.frame.axial.any(), positive=True)

    def _stiffness(self, e: int) -> Number:
        if self.geometry.is_spring(e):
            return self.spring(self.joint_of[e], 2)
        if (given := self._given.get(e)) and given.K is not None:
            return self.inputs.number(given.row, "K", given.K)
        own = self.members[e // 2]
        return own.constants[e % 2] * own.E * own.I / own.L

    def _carry_over(self, e: int) -> Number:
        if (given := self._given.get(e)) and given.COF is not None:
            return self.inputs.number(given.row, "COF", given.COF)
        return 0 if self.geometry.is_spring(e) else self.members[e // 2].constants[2 + e % 2]

    def _modified(self, e: int) -> Number:
        frame, far = self.frame, self.far[e]
        if frame.K[e] in (0, frame.fixed_K[e]):
            return self.fixed_K[e] if frame.K[e] else 0
        if frame.fixed_COF[e] == frame.fixed_COF[far] == 0.5:
            return lifted(3) / 4 * self.fixed_K[e]
        return self.fixed_K[e] * (1 - self.fixed_COF[e] * self.fixed_COF[far])

    def _sway_term(self, e: int) -> Number:
        pins, far = self.frame.pins, self.far[e]
        return 0 if pins[e] else self.K[e] + (0 if pins[far] else self.K[far] * self.COF[far])

    def _modes(self) -> None:
        sway = self.frame.sway
        self.chords: list[dict[int, Number]] = [{} for _ in range(sway.count)]
        self.drift: list[dict[int, Number]] = [{} for _ in range(sway.count)]
        note = " ".join(f"Mode {k + 1}: {name}." for k, name in enumerate(sway.names))
        note += " For a movement of 1, a member's ends move 'across' by that much; ψ = across/L, and M = −S ψ."
        listing = Listing(self.sheet, "Sway modes", _MODES, note)
        for k, rotated in enumerate(sway.rotated):
            for m, chord in rotated.items():
                entry, across = (
                    listing.row(f"Mode {k + 1}", self.model.members[m].member),
                    chord * self.members[m].L.value,
                )
                slip = entry.put("across", float(f"{across:.14g}"), "marked")
                self.chords[k][m] = entry.put("ψ", slip / self.members[m].L)
                for e, name in ((2 * m, "M start"), (2 * m + 1, "M end")):
                    self.drift[k][e] = entry.put(name, -self.S[e] * self.chords[k][m])

    def chord_work(self, mode: int, moments: Cells) -> Number:
        """Σ (M start + M end) ψ over the members that a mode turns."""
        return total((moments.get(2 * m, 0) + moments.get(2 * m + 1, 0)) * own for m, own in self.chords[mode].items())

    @cached_property
    def modes_of(self) -> dict[int, dict[int, Number]]:
        """Each member's chord rotation in the modes that turn it."""
        found: dict[int, dict[int, Number]] = defaultdict(dict)
        for k, chords in enumerate(self.chords):
            for m, chord in chords.items():
                found[m][k] = chord
        return found

    @cached_property
    def movements(self) -> dict[int, dict[int, float]]:
        """How far each freedom moves in each mode."""
        found: dict[int, dict[int, float]] = defaultdict(dict)
        sway = self.frame.sway
        for dof, k, share in zip(*(part.tolist() for part in entries(sway.floors @ sway.stack)), strict=True):
            if abs(share) > 1e-12:
                found[dof][k] = share
        return found

    @cached_property
    def springs(self) -> dict[int, Number]:
        """By freedom."""
        return {d: self.spring(d // 2, d % 2) for d, k in enumerate(self.geometry.springs[:, :2].ravel()) if k}

    @cached_property
    def side_stiffness(self) -> dict[tuple[int, int], Number]:
        found: dict[tuple[int, int], Number] = defaultdict(int)
        parts: list[tuple[Number, Cells]] = [(k, self.movements[dof]) for dof, k in self.springs.items()]
        parts += [(own.N * own.L, self.modes_of[m]) for m, own in enumerate(self.members) if own.N]
        for stiffness, shares in parts:
            for i, first in shares.items():
                for k, second in shares.items():
                    found[i, k] += stiffness * first * second
        return dict(found)

    def side_force(self, mode: int, sways: Cells) -> Number:
        return total(self.side_stiffness.get((mode, k), 0) * amount for k, amount in sways.items())

    def true_constants(self, e: int) -> tuple[Number, Number]:
        """The end's moment from its own rotation, and from the far end's."""
        far, K = self.far[e], self.fixed_K
        own, across = (constants[e] for constants in self.frame.true_constants)
        coupling = K[e] * self.fixed_COF[e]
        if self.frame.mismatch[e] > 1e-12:
            coupling = (coupling + K[far] * self.fixed_COF[far]) / 2
        if own and self.geometry.released[far]:
            return K[e] - coupling**2 / K[far] if coupling else K[e], 0
        return K[e] if own else 0, coupling if across else 0
