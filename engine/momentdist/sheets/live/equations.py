"""The slope-deflection equations: the exact check, and the source of rotations and deflections."""

from collections import defaultdict
from typing import NamedTuple

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.functions import total
from momentdist.sheets.cells.tables import Across, Listing, end_columns, filled, matrix
from momentdist.sheets.live.actions import ActionCells
from momentdist.sheets.live.frame import FrameCells


class Solved(NamedTuple):
    fem: dict[int, Number]
    moments: dict[int, Number]
    rotations: dict[int, Number]
    sways: dict[int, Number]


class EquationCells:
    def __init__(self, sheet: Sheet, cells: FrameCells) -> None:
        self.cells, self.geometry = cells, cells.geometry
        self.joints: list[int] = self.geometry.turning.tolist()
        names = [cells.model.joints[j].joint for j in self.joints]
        self.unknowns = [f"θ {name}" for name in names] + [f"Δ{k + 1}" for k in range(len(cells.chords))]
        note = "M = FEM + near × (θ − ψ) + far × (θ at the far end − ψ). Rotations are clockwise."
        table = Across(sheet, "Slope-deflection constants", end_columns(self.geometry), note)
        constants = {e: cells.true_constants(e) for e in self.geometry.table_order}
        self.near = table.row("near", {e: own[0] for e, own in constants.items()}, "figure")
        self.far = table.row("far", {e: own[1] for e, own in constants.items()}, "figure", "ruled")
        self.bending = self._bending()
        if self.unknowns:
            rows = [f"Joint {name}" for name in names] + [f"Mode {k + 1}" for k in range(len(cells.chords))]
            note = "One equation for the balance of each joint, and one for the shear of each sway mode."
            self.matrix = matrix(sheet, "Slope-deflection equations", rows, self.unknowns, self._stiffness(), note)

    def _bending(self) -> dict[int, dict[int, Number]]:
        """Each end's rotation from its chord, for one unit of each unknown."""
        index, count = {j: k for k, j in enumerate(self.joints)}, len(self.joints)
        return {
            e: ({index[j]: 1} if j in index else {})
            | {count + k: -chord for k, chord in self.cells.modes_of.get(e // 2, {}).items()}
            for e, j in enumerate(self.cells.joint_of)
        }

    def _stiffness(self) -> dict[tuple[int, int], Number]:
        terms, count = defaultdict(list), len(self.joints)
        for e, bending in self.bending.items():
            for i, share in bending.items():
                for constant, end in ((self.near[e], e), (self.far[e], self.cells.far[e])):
                    for k, turn in self.bending[end].items():
                        terms[i, k].append(constant * share * turn)
        for (i, k), stiffness in self.cells.side_stiffness.items():
            terms[count + i, count + k].append(stiffness)
        return {place: total(own) for place, own in terms.items()}

    def solve(self, sheet: Sheet, actions: ActionCells) -> Solved:
        listing = Listing(sheet, "Rotations and sways", {"unknown": "text", "load term": "figure", "value": "figure"})
        loads = [-actions.unbalance(j, actions.fem) for j in self.joints]
        loads += [-actions.holding(k, actions.fem) for k in range(len(actions.work))]
        right = [listing.row(name).hold("load term", load) for name, load in zip(self.unknowns, loads, strict=True)]
        found = listing.block.solve(1, 2, self.matrix, right, "figure") if right else []
        turns = {e: total(share * found[k] for k, share in own.items()) for e, own in self.bending.items()}
        table = Across(sheet, "End moments by slope-deflection", end_columns(self.geometry))
        fem = table.row("FEM", filled(actions.fem), "moment")
        table.row("Near end", filled({e: self.near[e] * turn for e, turn in turns.items()}), "moment")
        table.row("Far end", filled({e: self.far[e] * turns[far] for e, far in enumerate(self.cells.far)}), "moment")
        held = {j: turn for j, turn in actions.effects.turned.items() if self.geometry.held[j, 2]}
        rotations = held | dict(zip(self.joints, found, strict=False))
        return Solved(fem, table.total(0), rotations, dict(enumerate(found[len(self.joints) :])))
