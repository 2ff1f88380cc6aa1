"""Hardy Cross: the table without sway, the trial tables, the correction factors and the sum."""

from functools import cached_property
from typing import NamedTuple

from momentdist.algebra import Number
from momentdist.methods.cross import PARTS, TRIAL_MOMENT, Cross
from momentdist.methods.table import Table
from momentdist.sheets.cells.formula import Formula
from momentdist.sheets.cells.functions import Area, largest, total
from momentdist.sheets.cells.tables import Across, Cells, Listing, end_columns, filled, matrix
from momentdist.sheets.live.desk import Desk
from momentdist.sheets.methods.halves import Halves
from momentdist.sheets.methods.hand import HandTable
from momentdist.sheets.methods.method import Distributed, MethodCells, Task
from momentdist.structure.symmetry import ANTISYMMETRIC


class TrialCells(NamedTuple):
    amounts: list[Number]
    moments: list[Cells]
    holding: Area


class CrossCells(MethodCells):
    def prepare(self) -> None:
        assert isinstance(self.analysis.method, Cross)
        self.method = method = self.analysis.method
        self.halves = Halves(self.cells, method.mirror) if method.mirror else None
        if self.halves:
            note = "A member across the axis has K(1 − COF), or 1/2 K, under symmetric load, and K(1 + COF), or 3/2 K,"
            note += " under antisymmetric load. A member on the axis counts half."
            ends = end_columns(self.geometry, method.halves[ANTISYMMETRIC].ends)
            table = Across(self.desk.factors, "Factors of the half structure", ends, note)
            for sign, scheme in method.halves.items():
                self.halves.factors(table, sign, scheme, self.cells.K, self.cells.COF, f", {PARTS[sign]}")

    def distribute(self, task: Task) -> Distributed:
        actions, own = task.actions, [table for table in task.working.tables if table.name.startswith("No sway")]
        held = self._balanced(task.desk, task.name, own, actions.fem, actions.couples)
        if self.halves and len(own) == 1:
            self._require_no_other_part(self.halves, -own[0].mirror_sign, actions.fem, actions.couples)
        if not self.cells.chords:
            return Distributed(self.summed(task.desk, [("Both halves", held)]) if self.halves else held, {})
        trials = self.trials
        note = (
            "The holding force is −Σ(M start + M end) ψ − load, from the table without sway. The factors c cancel it."
        )
        columns = {
            "mode": "text",
            "holding force": "force",
            "to be cancelled": "force",
            "c": "figure",
            "sway": "figure",
        }
        listing = Listing(task.desk.tables, "Correction factors", columns, note)
        rows = [listing.row(f"Mode {k + 1}", actions.holding(k, held)) for k in range(len(trials.amounts))]
        needed = [row.hold("to be cancelled", -row.cells[1]) for row in rows]
        factors = listing.block.solve(1, listing.index["c"], trials.holding, needed, "figure")
        sways = {k: rows[k].put("sway", c * trials.amounts[k]) for k, c in enumerate(factors)}
        scaled = [{e: c * moment for e, moment in own.items()} for c, own in zip(factors, trials.moments, strict=True)]
        labels = (line.label for line in task.working.sums)
        return Distributed(self.summed(task.desk, list(zip(labels, [held, *scaled], strict=True))), sways)

    @cached_property
    def trials(self) -> TrialCells:
        cells, desk = self.cells, self.desk
        note = (
            f"Each mode is moved until its largest fixed-end moment is {TRIAL_MOMENT}. These tables serve every case."
        )
        listing = Listing(desk.tables, "Trial sways", {"mode": "text", "Δ": "figure"}, note)
        amounts, moments = [], list[Cells]()
        for k, tables in enumerate(self.method.trials(self.analysis.tolerance).tables):
            size = largest(cells.drift[k].values())
            amounts.append(listing.row(f"Mode {k + 1}", TRIAL_MOMENT / size if size else 1).cells[1])
            fem = {e: own * amounts[k] for e, own in cells.drift[k].items()}
            moments.append(self._balanced(desk, "trial", tables, fem, {}, f": {self.frame.sway.names[k]}"))
        modes = range(len(amounts))
        forces = {
            (i, k): cells.side_stiffness.get((i, k), 0) * amounts[k] - cells.chord_work(i, moments[k])
            for i in modes
            for k in modes
        }
        note = "−Σ(M start + M end) ψ, with any spring or P-Δ force. Each row, times the factors c, is one equation."
        names = [f"Mode {k + 1}" for k in modes], [f"Sway {k + 1}" for k in modes]
        return TrialCells(amounts, moments, matrix(desk.tables, "Holding forces of the trials", *names, forces, note))

    def _balanced(
        self, desk: Desk, name: str, tables: list[Table], fem: Cells, couples: Cells, more: str = ""
    ) -> Cells:
        if self.halves:
            parts = [self.halves.table(desk, name, table.name + more, table, fem, couples) for table in tables]
            return {e: total(part[e] for part in parts) for e in parts[0]}
        hand = HandTable(desk, self.cells, tables[0], tables[0].name + more)
        hand.factors(self.cells.DF, self.cells.COF)
        hand.open(couples)
        hand.rows.row("FEM", filled(fem), "moment")
        return hand.distribute(name)

    def _require_no_other_part(self, halves: Halves, sign: int, fem: Cells, couples: Cells) -> None:
        scale = self.desk.register.largest([*fem.values(), *couples.values()])
        for part in (*halves.part(fem, sign).values(), *halves.joint_part(couples, sign).values()):
            assert isinstance(part, Formula)
            self.cells.inputs.require(f"No {PARTS[sign]} load", abs(part) <= 1e-9 * scale)
