"""Wiesinger and Lee: table 1 of the frame's properties, table 2 of the distribution, and the check on drift."""

from collections import defaultdict

from momentdist.algebra import Number
from momentdist.methods.translation import Translation
from momentdist.sheets.cells.functions import total, verdict
from momentdist.sheets.cells.tables import Across, Cells, Column, Entry, Listing, end_columns, filled, matrix
from momentdist.sheets.methods.hand import HandTable
from momentdist.sheets.methods.method import Distributed, StoreyedCells, Task

AMOUNT = "amount"
_DRIFTS = {"storey": "text", "column": "word", "drift": "figure", "storey's mean": "figure"}
_DRIFTS |= {"residual": "residual", "check": "word"}


class RowsOfFactors(HandTable):
    """A joint has a factor for every end that its rotation reaches."""

    shares: dict[int, Cells]

    def balance(self, label: str, unbalances: Cells) -> dict[int, Number]:
        amounts = {j: -own for j, own in unbalances.items()}
        if AMOUNT in self.rows.places:
            ((j, amount),) = amounts.items()
            amount = self.rows.row(label, {AMOUNT: amount}, "moment")[AMOUNT]
            return filled({e: share * amount for e, share in self.shares[j].items()})
        own = {e: self.shares[j].get(e, 0) * amount for j, amount in amounts.items() for e in self.at[j]}
        self.rows.row(label, filled(own), "moment", "ruled")
        carried = defaultdict(list)
        for j, amount in amounts.items():
            for e in self.shares[j].keys() - self.at[j]:
                carried[e].append(self.shares[j][e] * amount)
        return filled({e: total(terms) for e, terms in carried.items()})


class TranslationCells(StoreyedCells):
    def prepare(self) -> None:
        assert isinstance(self.analysis.method, Translation)
        self.joints: list[int] = self.analysis.method.joints.tolist()
        self.names = {j: self.cells.model.joints[j].joint for j in self.joints}
        note = (
            "R: the moments of one unit of a joint's rotation, with sway held. −TU: those of letting its storeys sway."
            " S is their sum. No storey gains any shear by it, so S/L sums to zero over a storey's columns."
        )
        table = Across(self.desk.factors, "Table 1. Properties of the frame", end_columns(self.geometry), note)
        table.row("K", filled(self.cells.K), "figure")
        table.row("L", {e: self.cells.L[e] for drift in self.cells.drift for e in drift}, "factor")
        self.storey_factors(table)
        self.R: dict[int, Cells] = {}
        self.S = {j: self._stiffness(table, j) for j in self.joints}
        self._check_row(table)
        if self.joints:
            at = [self.geometry.ends_at[j] for j in self.joints]
            sums = {
                (i, k): total(S.get(e, 0) for e in ends)
                for i, ends in enumerate(at)
                for k, S in enumerate(self.S.values())
            }
            labels = [f"Joint {name}" for name in self.names.values()], [f"θ {name}" for name in self.names.values()]
            self.equations = matrix(
                self.desk.factors, "Equations in rotations alone", *labels, sums, "ΣS at each joint."
            )

    def _stiffness(self, table: Across, j: int) -> dict[int, Number]:
        R = self.R[j] = filled(table.row(f"R, joint {self.names[j]}", self.turn(j), "figure"))
        shears = [self.cells.chord_work(k, R) for k in range(len(self.cells.chords))]
        swayed = filled(table.row("−TU", filled({e: -shears[k] * self.U[e] for e, k in self.storey.items()}), "figure"))
        sums = {e: R.get(e, 0) + swayed.get(e, 0) for e in R | swayed}
        return filled(table.row(f"S, joint {self.names[j]}", sums, "figure", "ruled"))

    def _check_row(self, table: Across) -> None:
        chords = self.cells.chords
        own = {e: total(S.get(e, 0) for S in self.S.values()) * chords[k][e // 2] for e, k in self.storey.items()}
        shears = table.row("Check: ΣS/L", own, "figure")
        sums = {2 * min(ms): total(shears[e] for m in ms for e in (2 * m, 2 * m + 1)) for ms in chords}
        table.row("Sum for the storey", sums, "figure", "ruled")

    def distribute(self, task: Task) -> Distributed:
        table, forces = task.working.tables[0], self.holding_forces(task.desk)
        lead = [Column(AMOUNT, "", "balancing")] * (table.scheme.order != "simultaneous")
        note = "A joint's row of factors is its S over the ΣS at that joint. Each release multiplies that row."
        hand = RowsOfFactors(task.desk, self.cells, table, "Table 2. Distribution, with sway", note, lead)
        hand.shares = {}
        for k, j in enumerate(self.joints):
            sum_at_joint = self.equations.cell(k, k)
            shares = {e: own / sum_at_joint for e, own in self.S[j].items()}
            hand.shares[j] = filled(
                hand.rows.row(f"Factors, {self.names[j]}", shares, "factor", "ruled" * (j == self.joints[-1]))
            )
        hand.open(task.actions.couples)
        held = self.starting_rows(hand.rows, task.actions, hand.couples)
        swayed = self.sway_row(hand.rows, forces, task.actions, held)
        moments = hand.distribute(task.name)
        rotations = self._rotations(task, {e: held[e] + swayed[e] for e in held})
        self._check_drifts(task, rotations, held, moments)
        return Distributed(moments, {})

    def _rotations(self, task: Task, start: Cells) -> dict[int, Number]:
        columns = {"joint": "text", "balancing": "figure", "θ": "figure"}
        listing = Listing(task.desk.tables, "Rotations", columns, "From the equations in rotations alone; clockwise.")
        loads = [
            listing.row(name).hold("balancing", -task.actions.unbalance(j, start)) for j, name in self.names.items()
        ]
        return dict(
            zip(self.joints, listing.block.solve(1, 2, self.equations, loads, "figure") if loads else (), strict=True)
        )

    def _check_drifts(self, task: Task, rotations: Cells, held: Cells, moments: Cells) -> None:
        note = "Drift = (ΣRθ + FEM − M)/T, with M from table 2. The residual is T times its difference from the mean."
        listing, register = (
            Listing(task.desk.tables, "A storey's columns drift alike", _DRIFTS, note),
            task.desk.register,
        )
        found = []
        for k, chords in enumerate(self.cells.chords):
            ends = [2 * m + (not self.T[2 * m]) for m in chords if self.T[2 * m] or self.T[2 * m + 1]]
            turned = {e: total(R.get(e, 0) * rotations[j] for j, R in self.R.items()) for e in ends}
            found += self._drifts(listing, k, {e: (turned[e] + held[e] - moments[e]) / self.T[e] for e in ends})
        limit = 2 * self.cells.model.settings.check_limit * register.largest([*moments.values(), *held.values()])
        limit = register.add(task.name, "Columns drift alike", [listing.column("residual")], limit)
        for row, residual in found:
            row.put("check", verdict(residual, limit))

    def _drifts(self, listing: Listing, storey: int, drifts: Cells) -> list[tuple[Entry, Number]]:
        rows = {e: listing.row(f"Storey {storey + 1}", self.geometry.member_name(e), own) for e, own in drifts.items()}
        # Weighed by stiffness, so that a slender column's rounding does not count against a stout one.
        mean = total(abs(self.T[e]) * row.cells[2] for e, row in rows.items()) / total(abs(self.T[e]) for e in rows)
        mean = next(iter(rows.values())).put("storey's mean", mean)
        return [(row, row.hold("residual", self.T[e] * (row.cells[2] - mean))) for e, row in rows.items()]
