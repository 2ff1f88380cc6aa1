"""Heller's tower: the constants of Cases I and II, the guided moments, two half tables and their sums."""

from momentdist.methods.guided import Guided, cantilever_stiffness
from momentdist.sheets.cells.tables import Across, end_columns
from momentdist.sheets.methods.halves import Halves
from momentdist.sheets.methods.method import Distributed, StoreyedCells, Task
from momentdist.structure.symmetry import ANTISYMMETRIC, SYMMETRIC

_TITLES = {SYMMETRIC: "Case I: symmetric", ANTISYMMETRIC: "Case II: antisymmetric, with guided moments (GM)"}


class GuidedCells(StoreyedCells):
    def prepare(self) -> None:
        method, cells = self.analysis.method, self.cells
        assert isinstance(method, Guided)
        self.halves, scheme = Halves(cells, method.mirror), method.halves[ANTISYMMETRIC]
        note = (
            "Case I: a girder has K(1 − C). Case II: a girder has K(1 + C), and a column, free to sway, has the"
            " cantilever stiffness K − S²/(S + S at its far end) and carries over −1."
        )
        table = Across(self.desk.factors, "Constants of the half frame", end_columns(self.geometry, scheme.ends), note)
        K = table.row("K", {e: cells.K[e] for e in scheme.ends}, "figure")
        C = table.row("C", {e: cells.COF[e] for e in scheme.ends}, "factor")
        S = table.row("S", {e: cells.S[e] for e in method.columns}, "figure", "ruled")
        self.halves.factors(table, SYMMETRIC, method.halves[SYMMETRIC], K, C, " (I)")
        whole = [e for e in method.columns if e in table.places and method.guides[e]]
        free = dict.fromkeys(method.columns, 0) | {e: cantilever_stiffness(K[e], S[e], S[e ^ 1]) for e in whole}
        self.halves.factors(table, ANTISYMMETRIC, scheme, K | free, C | dict.fromkeys(whole, -1), " (II)")
        self.storey_factors(self.column_table("Shares of a storey's shear"))

    def distribute(self, task: Task) -> Distributed:
        forces = self.holding_forces(task.desk)
        note = "The storeys sway until they carry their loads, with the joints still locked."
        table = Across(task.desk.tables, "Fixed-end and guided moments", end_columns(self.geometry), note)
        self.sway_row(table, forces, task.actions, self.starting_rows(table, task.actions, task.actions.couples))
        start = table.total(0, table.used())
        parts = [
            (
                own.name,
                self.halves.table(task.desk, task.name, _TITLES[own.mirror_sign], own, start, task.actions.couples),
            )
            for own in task.working.tables
        ]
        return Distributed(self.summed(task.desk, parts, "Final end moments, both sides"), {})
