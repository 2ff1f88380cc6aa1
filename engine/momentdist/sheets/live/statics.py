"""End shears, axial forces and reactions, from the end moments."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from momentdist.algebra import Number
from momentdist.results.report import supports
from momentdist.results.statics import Truss
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.functions import total
from momentdist.sheets.cells.tables import Cells, Listing
from momentdist.sheets.live.actions import ActionCells
from momentdist.sheets.live.frame import FrameCells

_SHEARS = {"member": "text", "L": "factor", "M start": "moment", "M end": "moment", "simple start": "force"}
_SHEARS |= dict.fromkeys(("simple end", "correction", "V start", "V end"), "force")
_SHEARS |= {"residual": "residual", "check": "word"}
_AXIAL = {"member": "text", "from joint": "word", "N mean": "force", "N start": "force", "N end": "force"}


class JointByJoint:
    """The order in which the method of joints finds the axial forces. It hangs on the geometry alone."""

    def __init__(self, cells: FrameCells, truss: Truss) -> None:
        self.bars: dict[int, dict[int, Number]] = defaultdict(dict)  # by freedom: each member's share along it
        for e in range(2 * len(cells.members)):
            member, sense = cells.members[e // 2], 1 if e % 2 else -1
            for axis, share in enumerate((member.cos, member.sin)):
                if share:
                    self.bars[2 * cells.joint_of[e] + axis][e // 2] = sense * share
        self.steps: dict[int, int] = {}  # the freedom whose balance gives each member
        free = set(waiting := truss.free.tolist())
        for dof in waiting:
            if len(unknown := [m for m in self.bars[dof] if m not in self.steps]) == 1:
                self.steps[unknown[0]] = dof
                waiting += [d for j in cells.geometry.joints_of[unknown[0]] for d in (2 * j, 2 * j + 1) if d in free]
        rest = [m for m in range(len(cells.members)) if m not in self.steps]
        shares = truss.axial(np.eye(2 * cells.geometry.joint_count)).T if rest else np.zeros(0)
        self.shared = {m: {d: float(f"{shares[m, d]:.14g}") for d in free if abs(shares[m, d]) > 1e-12} for m in rest}


class StaticsCells:
    def __init__(self, sheet: Sheet, actions: ActionCells, moments: Cells, sways: Cells, order: JointByJoint) -> None:
        self.sheet, self.actions, self.moments, self.sways, self.order = sheet, actions, moments, sways, order
        self.cells, self.geometry, self.model = actions.cells, actions.geometry, actions.cells.model
        self.shears: dict[int, Number] = {}
        self.corrections: dict[int, Number] = {}
        note = (
            "V = simple shear + correction, where the correction is −(M start + M end)/L"
            + (" + Nψ." if self.cells.frame.axial.any() else ".")
            + " The residual is what the moment misses M end by, when it is followed along the member from V start."
        )
        self.listing = Listing(sheet, "Member shears", _SHEARS, note)
        self.rows = [self.listing.row(member.member) for member in self.model.members]
        for m in range(len(self.rows)):
            self._shears(m)
        self._forces = self._joint_forces()
        self.axial: dict[int, Number] = {}
        self._mean_axial = self._axial_forces()

    def leaning(self, m: int) -> Number:
        """The shear that an axial force adds as the chord turns."""
        if not self.cells.members[m].N:
            return 0
        swayed = total(chord * self.sways[k] for k, chord in self.cells.modes_of[m].items())
        return self.cells.members[m].N * (self.actions.effects.chords[m] + swayed)

    def _shears(self, m: int) -> None:
        row, across = self.rows[m], self.actions.effects.across
        L = row.put("L", self.cells.members[m].L)
        turning = row.put("M start", self.moments[2 * m]) + row.put("M end", self.moments[2 * m + 1])
        correction = self.corrections[m] = row.put("correction", self.leaning(m) - turning / L)
        self.shears[2 * m] = row.put("V start", row.put("simple start", across[2 * m]) + correction)
        self.shears[2 * m + 1] = row.put("V end", row.put("simple end", -across[2 * m + 1]) + correction)

    @cached_property
    def springs(self) -> dict[int, Number]:
        """The force that each spring gives."""
        effects, movements = self.actions.effects, self.cells.movements
        swayed = {d: total(share * self.sways[k] for k, share in movements[d].items()) for d in self.cells.springs}
        return {d: k * (effects.ground[d] - effects.moved[d] - swayed[d]) for d, k in self.cells.springs.items()}

    def _joint_forces(self) -> dict[int, Number]:
        note = "Loads, springs and end shears: what the axial forces and the supports must balance."
        listing = Listing(self.sheet, "Forces on the joints", {"joint": "text", "X": "force", "Y": "force"}, note)
        found = {}
        for j, joint in enumerate(self.model.joints):
            x, y = (self.actions.forces[d] + self.springs.get(d, 0) for d in (2 * j, 2 * j + 1))
            for e in (e for e in self.geometry.ends_at[j] if not self.geometry.is_spring(e)):
                member, shear = self.cells.members[e // 2], self.corrections[e // 2] * (-1 if e % 2 else 1)
                x, y = x + shear * member.sin, y - shear * member.cos
            found[2 * j], found[2 * j + 1] = listing.row(joint.joint, x, y).cells[1:]
        return found

    def _axial_forces(self) -> dict[int, Number]:
        note = (
            "Tension is positive. Where one joint cannot give a force, it is solved from all, as for bars of equal EA."
        )
        listing, mean = Listing(self.sheet, "Axial forces", _AXIAL, note), dict[int, Number]()
        for m in [*self.order.steps, *self.order.shared]:
            if (dof := self.order.steps.get(m)) is None:
                force = total(share * self._forces[d] for d, share in sorted(self.order.shared[m].items()))
            else:
                bars = self.order.bars[dof]
                force = (self._forces[dof] - total(share * mean[k] for k, share in bars.items() if k != m)) / bars[m]
            start, end = self.actions.effects.along[2 * m], self.actions.effects.along[2 * m + 1]
            mean[m] = self.axial[2 * m] = self.axial[2 * m + 1] = 0
            if force or start or end:
                row = listing.row(
                    self.model.members[m].member, "all" if dof is None else self.model.joints[dof // 2].joint
                )
                mean[m] = row.put("N mean", force)
                self.axial[2 * m], self.axial[2 * m + 1] = (
                    row.put("N start", mean[m] + start),
                    row.put("N end", mean[m] - end),
                )
        return mean

    @cached_property
    def reactions(self) -> dict[int, tuple[Number, Number, Number]]:
        """By joint: fx, fy and m. These are formulas, not yet cells."""
        return {j: (self._reaction(2 * j), self._reaction(2 * j + 1), self._fixing(j)) for j in supports(self.geometry)}

    def _reaction(self, dof: int) -> Number:
        if not self.geometry.held[dof // 2, dof % 2]:
            return self.springs.get(dof, 0)
        needed = total(share * self._mean_axial[m] for m, share in self.order.bars[dof].items())
        return needed - self._forces[dof] + self.springs.get(dof, 0)

    def _fixing(self, j: int) -> Number:
        geometry = self.geometry
        if not geometry.held[j, 2] and not geometry.springs[j, 2]:
            return 0
        return self.actions.unbalance(j, {e: self.moments[e] for e in geometry.ends_at[j] if not geometry.is_spring(e)})
