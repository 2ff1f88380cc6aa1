"""A distribution table in cells: balance, carry over, add up."""

from collections import defaultdict
from collections.abc import Sequence

from momentdist.algebra import Number
from momentdist.methods.relax import Step
from momentdist.methods.table import Table
from momentdist.sheets.cells.functions import total, verdict
from momentdist.sheets.cells.tables import Across, Cells, Column, end_columns, filled
from momentdist.sheets.live.desk import Desk
from momentdist.sheets.live.frame import FrameCells


class HandTable:
    """Call `factors`, then `open`, then write the starting rows, then `distribute`."""

    def __init__(
        self, desk: Desk, cells: FrameCells, table: Table, title: str, note: str = "", lead: Sequence[Column] = ()
    ) -> None:
        self.desk, self.cells, self.table, self.scheme = desk, cells, table, table.scheme
        self.rows = Across(desk.tables, title, [*lead, *end_columns(cells.geometry, self.scheme.ends)], note)
        self.joints: list[int] = self.scheme.joints.tolist()
        self.at = [[e for e in ends if e in self.rows.places] for ends in cells.geometry.ends_at]
        self.DF: Cells = {}
        self.carries: dict[int, dict[int, Number]] = defaultdict(dict)  # from a balanced end, to others

    def factors(self, DF: Cells, COF: Cells, rule: str = "ruled") -> None:
        self.DF = self.rows.row("DF", {e: DF[e] for e in self.scheme.ends}, "factor")
        own = self.rows.row("COF", {e: COF[e] if DF[e] else 0 for e in self.scheme.ends}, "factor", rule)
        for e, factor in filled(own).items():
            self.carries[e][self.cells.far[e]] = factor

    def open(self, couples: Cells) -> None:
        """A moment applied to a joint is not an end moment, so it stands above the rows that are added up."""
        held = self.cells.geometry.held[:, 2]
        applied = {self.at[j][0]: own for j, own in couples.items() if own and self.at[j] and not held[j]}
        shown = self.rows.row("Applied to the joint", applied, "moment", "ruled") if applied else {}
        self.couples = {self.cells.joint_of[e]: shown[e] for e in applied}
        self.first = self.rows.count
        self._since = dict.fromkeys(self.joints, self.first)

    def unbalance(self, j: int, last: int) -> Number:
        """All that has reached the joint since it was last released."""
        since = self._since[j]
        arrived = self.rows.moment_sum(self.at[j], since, last) if last > since else 0
        return arrived - (self.couples.get(j, 0) if since == self.first else 0)

    def distribute(self, name: str) -> dict[int, Number]:
        self._cleared: dict[int, Number] = {}
        for step in self.table.run.steps:
            self.take(step)
        ending = self.rows.count
        totals = self.rows.total(self.first, self.scheme.ends)
        self._check(name, ending, totals)
        return totals

    def take(self, step: Step) -> None:
        row, joints = self.rows.count, [self.joints[k] for k in step.operations.tolist()]
        self._cleared = {j: self.unbalance(j, row) for j in joints}
        self._since |= dict.fromkeys(joints, row + 1)
        carried = self.balance(self.table.label(step), self._cleared)
        if self.table.has_carry_row(step):
            self.rows.row(self.scheme.labels.carry.format(step.cycle), carried, "moment")
        elif self.scheme.order != "simultaneous":
            for e, moment in carried.items():
                self.rows.put(e, moment, "moment")

    def balance(self, label: str, unbalances: Cells) -> dict[int, Number]:
        """Writes the balance row, and returns what is to be carried over."""
        shares = filled({e: -self.DF[e] * own for j, own in unbalances.items() for e in self.at[j]})
        balanced = self.rows.row(label, shares, "moment", "ruled" * (self.scheme.order == "simultaneous"))
        carried = defaultdict(list)
        for e in shares:
            for target, factor in self.carries[e].items():
                carried[target].append(factor * balanced[e])
        return {e: total(terms) for e, terms in carried.items()}

    def _check(self, name: str, ending: int, totals: Cells) -> None:
        if not self.joints:
            return
        at_once, settings = self.scheme.order == "simultaneous", self.cells.model.settings
        left = self._cleared if at_once else {j: self.unbalance(j, ending) for j in self.joints}
        label = "Last unbalance" if at_once else "Unbalance left"
        shown = self.rows.row(label, {self.at[j][0]: own for j, own in left.items()}, "moment residual")
        starting = self.rows.areas(self.first, self.first + len(self.table.start))
        limit = max(settings.check_limit, 3 * settings.tolerance) * self.desk.register.largest(
            [*starting, *totals.values(), *self.couples.values()]
        )
        limit = self.desk.register.add(
            name, f"Convergence: {self.table.name}", self.rows.areas(self.rows.count - 1), limit
        )
        self.rows.row("Check", {self.at[j][0]: verdict(shown[self.at[j][0]], limit) for j in left}, "word")
