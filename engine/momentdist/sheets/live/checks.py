"""The checks of one loading. Each shows its residual, and passes or fails in words."""

from momentdist.algebra import Number
from momentdist.results.analysis import Analysis
from momentdist.results.checks import EXACT, JOINTS, STOREYS, WHOLE, whole_limits
from momentdist.sheets.cells.functions import greatest, largest, sum_of, total, verdict
from momentdist.sheets.cells.tables import Across, Entry, Listing, end_columns
from momentdist.sheets.live.desk import Register
from momentdist.sheets.live.equations import Solved
from momentdist.sheets.live.spans import SpanCells

_RESULT = {"residual": "residual", "check": "word"}
_JOINTS = {"joint": "text", "Σ end M": "moment", "applied": "moment"} | _RESULT
_STOREYS = {"mode": "text", "member": "word", "M start": "moment", "M end": "moment", "ψ": "figure"}
_STOREYS |= {"ΣM × ψ": "force", "load": "force", "springs, P-Δ": "force"} | _RESULT
_LOADS, _REACTIONS = ("load X", "load Y", "load M"), ("fx", "fy", "m")
_WHOLE = {"joint": "text", "x": "factor", "y": "factor"}
_WHOLE |= dict(zip((*_LOADS, *_REACTIONS), ("force", "force", "moment") * 2, strict=True))
_WHOLE |= {"ΣM loads": "moment", "ΣM reactions": "moment"}


class CheckCells:
    def __init__(self, register: Register, name: str, analysis: Analysis, spans: SpanCells, exact: Solved) -> None:
        self.register, self.name, self.analysis, self.spans, self.exact = register, name, analysis, spans, exact
        self.statics = statics = spans.statics
        self.sheet, self.actions, self.cells, self.moments = (
            statics.sheet,
            statics.actions,
            statics.cells,
            statics.moments,
        )
        self.geometry, self.model = statics.geometry, statics.model
        self._joints = Listing(self.sheet, JOINTS, _JOINTS)
        note = (
            "By virtual work, Σ(M start + M end) ψ + load = 0. In a storey ψ is 1/h, and the load is all that acts"
            " above the cut, less the columns' simple shears."
        )
        self._storeys = Listing(self.sheet, f"{STOREYS}: the numerical control", _STOREYS, note)
        note = "A member's loads stand at its joints, as on a simple span. Moments are about the first joint."
        self._whole = Listing(self.sheet, "Reactions against loads", _WHOLE, note)
        self.reactions: dict[int, list[Number]] = {}
        self._list_loads_and_reactions()
        self._sums = Listing(self.sheet, "", {"sum": "text", "loads": "force", "reactions": "force"} | _RESULT)
        self._limits()
        self._check_members()
        self._check_joints()
        self._check_storeys()
        self._check_whole()
        if analysis.method:
            self._check_against_exact()

    def _limits(self) -> None:
        share, length = self.model.settings.check_limit, float(f"{self.geometry.length.mean():.12g}")
        note = f"A check passes within {share:g} of the largest moment, or of the largest force."
        listing = Listing(self.sheet, "Limits", {"of": "text", "largest": "force", "limit": "residual"}, note)
        loads, springs = (
            largest([self._whole.columns("load X", "load Y")]),
            self.register.largest(self.actions.spring_loads),
        )
        moments = self.register.largest(
            [*self.moments.values(), *self.exact.fem.values(), self._whole.column("load M")]
        )
        row = listing.row("Moments")
        self.scale = row.hold(
            "largest", greatest(moments, 1e-3 * length * (greatest(loads, springs) if springs else loads))
        )
        self.moment_limit = row.hold("limit", share * self.scale)
        row = listing.row("Forces")
        self.force_limit = row.hold("limit", share * row.hold("largest", greatest(loads, 2 * self.scale / length)))

    def _judge(self, row: Entry, residual: Number, limit: Number) -> Number:
        cell = row.hold("residual", residual)
        row.put("check", verdict(cell, limit))
        return cell

    def _register(self, what: str, listing: Listing, limit: Number) -> None:
        if listing.count:
            self.register.add(self.name, what, [listing.column("residual")], limit)

    def _check_members(self) -> None:
        for m, row in enumerate(self.statics.rows):
            self._judge(row, self.spans.closure(m), self.moment_limit)
        self._register("Member shear", self.statics.listing, self.moment_limit)

    def _check_joints(self) -> None:
        for j, joint in enumerate(self.model.joints):
            if not self.geometry.held[j, 2]:
                ends = total(self.moments[e] for e in self.geometry.ends_at[j])
                row = self._joints.row(joint.joint, ends, self.actions.couples[j])
                self._judge(row, row.cells[1] - row.cells[2], self.moment_limit)
        self._register(JOINTS, self._joints, self.moment_limit)

    def _check_storeys(self) -> None:
        for k, chords in enumerate(self.cells.chords):
            shears: list[Number] = []
            for m, chord in chords.items():
                ends = self.moments[2 * m], self.moments[2 * m + 1]
                row = self._storeys.row(None if shears else f"Mode {k + 1}", self.model.members[m].member, *ends, chord)
                shears.append(row.put("ΣM × ψ", (row.cells[2] + row.cells[3]) * row.cells[4]))
            row = self._storeys.row(f"Mode {k + 1}, sum", style="strong ruled")
            side = row.put("springs, P-Δ", -self.cells.side_force(k, self.statics.sways) or None)
            residual = row.put("ΣM × ψ", total(shears)) + row.put("load", self.actions.work[k]) + side
            self._judge(row, residual, self.force_limit)
        self._register(STOREYS, self._storeys, self.force_limit)

    def _list_loads_and_reactions(self) -> None:
        forces, first = self.actions.forces, self.model.joints[0].joint
        for j, joint in enumerate(self.model.joints):
            loads, reactions = (
                (forces[2 * j], forces[2 * j + 1], self.actions.couples[j]),
                self.statics.reactions.get(j),
            )
            if any(loads) or reactions:
                place = (self.cells.inputs.apart(first, joint.joint, axis) for axis in (0, 1))
                row = self._whole.row(joint.joint, *place, *(own or None for own in loads), *(reactions or ()))
                x, y, *acting = row.cells[1:]
                row.put("ΣM loads", acting[0] * y - acting[1] * x + acting[2] or None)
                if reactions:
                    fx, fy, m = self.reactions[j] = acting[3:]
                    row.put("ΣM reactions", fx * y - fy * x + m)

    def _check_whole(self) -> None:
        column, flip = self._whole.column, -1 if self.sheet.book.flipped else 1
        leaning = total(self.statics.leaning(m) * member.L for m, member in enumerate(self.cells.members))
        sums = [(sum_of(column(load)), sum_of(column(own))) for load, own in zip(_LOADS[:2], _REACTIONS, strict=False)]
        sums.append((sum_of(column("ΣM loads")) - flip * leaning, sum_of(column("ΣM reactions"))))
        limits = whole_limits(self.analysis, self.moment_limit, self.force_limit)
        for what, own, limit in zip(WHOLE, sums, limits, strict=True):
            row = self._sums.row(what.split()[-1] + (" with P-Δ" if leaning and what == WHOLE[2] else ""), *own)
            self.register.add(self.name, what, [self._judge(row, row.cells[1] + row.cells[2], limit)], limit)

    def _check_against_exact(self) -> None:
        note = "The exact moments solve the slope-deflection equations directly."
        table = Across(self.sheet, EXACT, end_columns(self.geometry), note)
        found, exact = (
            table.row("Distribution", self.moments, "moment"),
            table.row("Exact", self.exact.moments, "moment"),
        )
        residuals = table.row("Residual", {e: found[e] - exact[e] for e in found}, "moment residual")
        table.row("Check", {e: verdict(own, self.moment_limit) for e, own in residuals.items()}, "word", "ruled")
        self.register.add(self.name, EXACT, residuals.values(), self.moment_limit)
