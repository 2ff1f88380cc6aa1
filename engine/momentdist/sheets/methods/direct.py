"""Rhee's direct distribution: each column's K, COF and TCOF allow for the storey's sway."""

from momentdist.algebra import Number
from momentdist.methods.direct import Direct
from momentdist.sheets.cells.functions import quotient
from momentdist.sheets.cells.tables import Across, end_columns, filled
from momentdist.sheets.methods.hand import HandTable
from momentdist.sheets.methods.method import Distributed, StoreyedCells, Task

_NOTE = (
    "T is the force that sways a column by 1. Turning a column's end pushes on the storey, which gives way: K falls by"
    " U × that push, and moments follow at the far end (COF) and in the other columns (TCOF)."
)


class DirectCells(StoreyedCells):
    def prepare(self) -> None:
        assert isinstance(self.analysis.method, Direct)
        cells, joints = self.cells, self.analysis.method.joints.tolist()
        table = Across(self.desk.factors, "Factors that allow for sway", end_columns(self.geometry), _NOTE)
        K = table.row("K, sway held", filled(cells.K), "figure")
        self.storey_factors(table, ("Moment for a sway of 1", "T", "ΣT", "U = moment/ΣT"))
        turning = [e for e in self.storey if cells.joint_of[e] in joints and K[e]]
        push = table.row("Push", {e: K[e] * (1 + cells.COF[e]) * cells.chords[0][e // 2] for e in turning}, "figure")
        modified = table.row("Modified K", filled({e: K[e] - self.U[e] * push[e] for e in K}), "figure")
        self.DF = cells.distribution_factors(table, modified, joints)
        far = {e: quotient(K[e] * cells.COF[e] - self.U[e ^ 1] * push[e], modified[e]) for e in turning}
        self.COF = table.row("COF", {e: cells.COF[e] if self.DF[e] else 0 for e in K} | far, "factor")
        self.TCOF: dict[int, dict[int, Number]] = {}
        for e in turning:
            others = {x: quotient(-self.U[x] * push[e], modified[e]) for x in self.storey if x // 2 != e // 2}
            if filled(others):
                self.TCOF[e] = filled(table.row(self._label(e), filled(others), "factor"))

    def _label(self, e: int) -> str:
        return f"TCOF from {self.geometry.end_name(e)}"

    def distribute(self, task: Task) -> Distributed:
        forces = self.holding_forces(task.desk)
        hand = HandTable(task.desk, self.cells, task.working.tables[0], "Distribution, with sway")
        hand.factors(self.DF, self.COF, "" if self.TCOF else "ruled")
        for e, factors in self.TCOF.items():
            rule = "ruled" * (e == list(self.TCOF)[-1])
            hand.carries[e] |= filled(hand.rows.row(self._label(e), factors, "factor", rule))
        hand.open(task.actions.couples)
        self.sway_row(hand.rows, forces, task.actions, self.starting_rows(hand.rows, task.actions, hand.couples))
        return Distributed(hand.distribute(task.name), {})
