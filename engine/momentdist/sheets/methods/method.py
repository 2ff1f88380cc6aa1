"""What the layouts of all methods share."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from momentdist.algebra import Number
from momentdist.methods.table import Working
from momentdist.results.analysis import Analysis
from momentdist.sheets.cells.functions import total
from momentdist.sheets.cells.tables import Across, Cells, Listing, end_columns, filled
from momentdist.sheets.live.actions import ActionCells
from momentdist.sheets.live.desk import Desk
from momentdist.sheets.live.frame import FrameCells


class Task(NamedTuple):
    """One loading to lay out, with the engine's working of it."""

    name: str
    desk: Desk
    actions: ActionCells
    working: Working


class Distributed(NamedTuple):
    moments: Cells
    sways: Cells


class MethodCells:
    def __init__(self, desk: Desk, cells: FrameCells, analysis: Analysis) -> None:
        self.desk, self.cells, self.analysis = desk, cells, analysis
        self.frame, self.geometry = cells.frame, cells.geometry
        self.prepare()

    def prepare(self) -> None:
        """Writes the factors that serve every loading."""

    def distribute(self, task: Task) -> Distributed:
        raise NotImplementedError

    def summed(self, desk: Desk, lines: Sequence[tuple[Any, Cells]], title: str = "Sum") -> dict[int, Number]:
        table = Across(desk.tables, title, end_columns(self.geometry))
        for label, moments in lines:
            table.row(label, filled(moments), "moment")
        return table.total(0)

    def turn(self, joint: int) -> dict[int, Number]:
        """The end moments of one unit of a joint's rotation, with sway held."""
        cells, ends = self.cells, self.geometry.ends_at[joint]
        return filled({cells.far[e]: cells.K[e] * cells.COF[e] for e in ends} | {e: cells.K[e] for e in ends})

    def starting_rows(self, table: Across, actions: ActionCells, couples: Cells) -> dict[int, Number]:
        """The FEMs, and the release of each pinned end. Returns their sums."""
        cells, fem = self.cells, table.row("FEM", filled(actions.fem), "moment")
        pins = [e for e in self.geometry.table_order if self.frame.pins[e]]
        if not pins:
            return fem
        at = {e: cells.joint_of[e] for e in pins}
        unbalance = {e: total(fem[k] for k in self.geometry.ends_at[j]) - couples.get(j, 0) for e, j in at.items()}
        released = table.row("Release pins", filled({e: -own for e, own in unbalance.items()}), "moment")
        for e in (e for e in pins if released[e] and cells.COF[e]):
            released[e ^ 1] = table.put(e ^ 1, cells.COF[e] * released[e], "moment")
        return {e: fem[e] + released[e] for e in fem}


class StoreyedCells(MethodCells):
    """T is the moment of one unit of sway, Q the shear that it takes, and U the moment of one unit of storey shear."""

    def column_table(self, title: str, note: str = "") -> Across:
        """A table of factors with the columns' ends alone."""
        ends = [e for e in self.geometry.table_order if self.cells.modes_of.get(e // 2)]
        return Across(self.desk.factors, title, end_columns(self.geometry, ends), note)

    def storey_factors(self, table: Across, labels: Sequence[str] = ("T", "Q", "ΣQ", "U = T/ΣQ")) -> None:
        cells = self.cells
        self.storey = {e: k for k, drift in enumerate(cells.drift) for e in drift}
        table.row("Storey", {e: k + 1 for e, k in self.storey.items()}, "whole")
        self.T = table.row(labels[0], {e: -cells.drift[k][e] for e, k in self.storey.items()}, "figure")
        own = {
            2 * m: (self.T[2 * m] + self.T[2 * m + 1]) * chord for chords in cells.chords for m, chord in chords.items()
        }
        Q = table.row(labels[1], own, "figure")
        sums = table.row(labels[2], {2 * min(ms): total(Q[2 * m] for m in ms) for ms in cells.chords}, "figure")
        shares = {e: self.T[e] / sums[2 * min(cells.chords[k])] for e, k in self.storey.items()}
        self.U = table.row(labels[3], shares, "factor", "ruled")

    def holding_forces(self, desk: Desk) -> Listing:
        note = "−Σ(M start + M end)/h − the storey's load. Sway FEM = U × this force."
        return Listing(
            desk.tables, "Holding forces, with the joints locked", {"storey": "text", "force": "force"}, note
        )

    def sway_row(self, table: Across, forces: Listing, actions: ActionCells, held: Cells) -> dict[int, Number]:
        holding = [forces.row(f"Storey {k + 1}", actions.holding(k, held)).cells[1] for k in range(len(actions.work))]
        return table.row(
            "Sway FEM", filled({e: self.U[e] * holding[k] for e, k in self.storey.items()}), "moment", "ruled"
        )
