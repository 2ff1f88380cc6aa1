"""Rhee's example 7: rows that balance the joints, between rows that correct each storey's shear."""

from momentdist.algebra import Number
from momentdist.methods.relax import Step
from momentdist.sheets.cells.functions import total
from momentdist.sheets.cells.tables import Across, Cells, Column, filled
from momentdist.sheets.methods.hand import HandTable
from momentdist.sheets.methods.method import Distributed, StoreyedCells, Task


class ShearedTable(HandTable):
    def shear_factors(self, SDF: Cells, work: list[Number]) -> None:
        self.SDF, self._work = self.rows.row("SDF", filled(SDF), "factor", "ruled"), list(work)
        note = "−Σ(M start + M end)/h over the rows since the last correction; at first, less the storey's load too."
        storeys = [Column(k, "", f"Storey {k + 1}") for k in range(len(work))]
        self.shears = Across(self.desk.tables, "Storey shear out of balance", storeys, note, ["Before"])
        self._corrected: dict[int, int] = {}

    def take(self, step: Step) -> None:
        storeys = [k - len(self.joints) for k in step.operations.tolist()]
        if storeys[0] < 0:
            super().take(step)
            return
        label = self.table.label(step)
        shears = self.shears.row(label, {k: self._out_of_balance(k) for k in storeys}, "residual")
        moments = {e: self.SDF[e] * shears[k] for k in storeys for e in self.cells.drift[k]}
        self.rows.row(label, filled(moments), "moment")
        self._corrected |= dict.fromkeys(storeys, self.rows.count)

    def _out_of_balance(self, k: int) -> Number:
        since = self._corrected.get(k, self.first)
        ends = {e: self.rows.moment_sum([e], since) if self.rows.count > since else 0 for e in self.cells.drift[k]}
        return -total([self.cells.chord_work(k, ends), 0 if k in self._corrected else self._work[k]])


class StoreyShearCells(StoreyedCells):
    def prepare(self) -> None:
        note = (
            "T is the end moment, and Q the column's shear, for a sway of 1. SDF is the moment for a storey shear of 1."
        )
        self.storey_factors(self.column_table("Shear distribution factors", note), ("T", "Q", "ΣQ", "SDF = T/ΣQ"))

    def distribute(self, task: Task) -> Distributed:
        note = "A shear row is SDF times the storey's shear out of balance, from the next table."
        table = task.working.tables[0]
        hand = ShearedTable(task.desk, self.cells, table, "Distribution, with sway", note)
        hand.factors({e: own if table.scheme.DF[e] else 0 for e, own in self.cells.DF.items()}, self.cells.COF, "")
        hand.shear_factors(self.U, task.actions.work)
        hand.open(task.actions.couples)
        self.starting_rows(hand.rows, task.actions, hand.couples)
        return Distributed(hand.distribute(task.name), {})
