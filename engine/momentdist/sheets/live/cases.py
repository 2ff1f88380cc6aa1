"""A whole solution in cells: for each loading its tables, statics and checks."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from momentdist.algebra import Number, peak
from momentdist.errors import MomentDistError
from momentdist.model import Term
from momentdist.results.analysis import Analysis, Case
from momentdist.results.solution import Solution
from momentdist.sheets.cells.formula import Formula, lifted, value_of
from momentdist.sheets.cells.functions import joined, total
from momentdist.sheets.cells.tables import Cells, Listing
from momentdist.sheets.live.actions import ActionCells
from momentdist.sheets.live.checks import CheckCells
from momentdist.sheets.live.desk import Desk
from momentdist.sheets.live.equations import EquationCells
from momentdist.sheets.live.frame import FrameCells
from momentdist.sheets.live.inputs import Inputs
from momentdist.sheets.live.loads import LoadCells
from momentdist.sheets.live.shapes import ShapeCells
from momentdist.sheets.live.spans import SpanCells
from momentdist.sheets.live.statics import JointByJoint, StaticsCells
from momentdist.sheets.methods import LAYOUTS
from momentdist.sheets.methods.method import Distributed, Task


class AnalysisCells:
    """What the loadings of one frame share."""

    def __init__(self, desk: Desk, inputs: Inputs, analysis: Analysis) -> None:
        self._list_rounds(desk, analysis)
        self.frame = FrameCells(desk.factors, inputs, analysis.frame)
        self.method = LAYOUTS[analysis.method.name](desk, self.frame, analysis) if analysis.method else None
        self.loads = LoadCells(self.frame, sorted({i for loading in analysis.loadings for i, _ in loading.loads}))
        self.equations = EquationCells(desk.working if analysis.method else desk.tables, self.frame)
        self.order = JointByJoint(self.frame, analysis.statics.truss)

    def _list_rounds(self, desk: Desk, analysis: Analysis) -> None:
        note = "Each round solves the frame under the axial forces that the round before it found."
        columns = {"round": "text", "most compression": "force marked", "in": "word", "change": "scientific marked"}
        listing = Listing(desk.factors, "Axial forces by iteration", columns, note)
        for k, (axial, change) in enumerate(analysis.rounds, 1):
            listing.row(f"Round {k}", min(axial.min(), 0), analysis.model.members[int(axial.argmin())].member, change)


class CaseCells:
    """`parts` are the cases that a combination adds up, where it has no tables of its own."""

    moments: Cells
    sways: Cells

    def __init__(
        self,
        desk: Desk,
        shared: AnalysisCells,
        case: Case,
        factors: list[tuple[int, Number]],
        parts: list[tuple[Formula, "CaseCells", Number]],
    ) -> None:
        self.case, self.name = case, case.loading.name
        self.actions = ActionCells(desk.factors, shared.loads, factors)
        self.cells, method = shared.frame, shared.method
        self.exact = shared.equations.solve(desk.working if method else desk.tables, self.actions)
        if not method or not case.working:
            found = Distributed(self.exact.moments, self.exact.sways)
        elif parts:
            lines = [(label, {e: factor * M for e, M in own.moments.items()}) for label, own, factor in parts]
            sways = {k: total(factor * own.sways[k] for _, own, factor in parts) for k in parts[0][1].sways}
            found = Distributed(method.summed(desk, lines, "Sum of the cases"), sways)
        else:
            found = method.distribute(Task(self.name, desk, self.actions, case.working))
        self.moments, self.sways = found
        self._agree_with_the_engine()
        self.statics = StaticsCells(desk.checks, self.actions, self.moments, self.sways, shared.order)
        self.shapes = ShapeCells(desk.working, self.actions, self.moments, self.exact)
        self.spans = SpanCells(desk.spans, desk.working, self.statics, self.shapes)
        self.checks = CheckCells(desk.register, self.name, case.analysis, self.spans, self.exact)

    def _agree_with_the_engine(self) -> None:
        """The formulas are a second calculation. Should the two ever differ, neither may be handed out."""
        analysis, found = self.case.analysis, np.array([value_of(self.moments[e]) for e in range(len(self.cells.far))])
        scale = analysis.actions.scales(analysis.moments)[0][self.case.number]
        if not peak(found - analysis.moments[self.case.number]) <= 1e-6 * scale:
            raise MomentDistError(
                f"The sheet's formulas and the engine disagree on '{self.name}', so nothing was written. The frame may"
                " be close to a mechanism; if it is not, this is a fault in momentdist."
            )

    @cached_property
    def tie(self) -> Number:
        """Moments that differ by less than this are equal."""
        return 1e-9 * self.checks.scale


class SolutionCells:
    """`desk_for` says where each loading goes, by its name; with None, where the units of a pattern go."""

    def __init__(
        self, solution: Solution, inputs: Inputs, desk_for: Callable[[str | None], Desk], prefix: str = ""
    ) -> None:
        self.solution, self.inputs, self.model, self.prefix = solution, inputs, solution.model, prefix
        self._shared: dict[Analysis, AnalysisCells] = {}
        self.cases: dict[str, CaseCells] = {}
        self._desk_for = desk_for
        # What serves all loadings goes with the first, so that should be one that is shown.
        for name in sorted(solution.cases, key=lambda name: name not in self.model.tabled):
            self.cases[name] = self._case(name)
        self.cases = {name: self.cases[name] for name in solution.cases}
        self.units = [
            self._laid_out(desk_for(None), case, "Pattern", self._plain(case), []) for case in solution.unit_cases
        ]

    def factor(self, term: Term, least: bool = False) -> Number:
        field, value = (
            ("min factor", term.min_factor) if least and term.min_factor is not None else ("factor", term.factor)
        )
        return self.inputs.number(term.row, field, value, live=not self.model.settings.second_order)

    def _label(self, term: Term) -> Formula:
        factor = Formula(f"{term.factor:.15g}", str(lifted(self.factor(term))))  # & shows all its figures
        return joined(factor, " × ", self.inputs.text(term.row, "case"))

    def _plain(self, case: Case) -> list[tuple[int, Number]]:
        return [(i, 1) for i, _ in case.loading.loads]

    def _case(self, name: str) -> CaseCells:
        case, desk = self.solution.cases[name], self._desk_for(name)
        if name not in self.model.combinations:
            return self._laid_out(desk, case, "Case", self._plain(case), [])
        terms = self.model.combinations[name]
        factors = {term.case: self.factor(term) for term in terms}
        loads = [(i, factors[self.model.loads[i].case]) for i, _ in case.loading.loads]
        summed = terms if case.number in case.analysis.sums else []
        parts = [(self._label(term), self.cases[term.case], factors[term.case]) for term in summed]
        return self._laid_out(desk, case, "Combination", loads, parts)

    def _laid_out(
        self,
        desk: Desk,
        case: Case,
        kind: str,
        factors: list[tuple[int, Number]],
        parts: list[tuple[Formula, CaseCells, Number]],
    ) -> CaseCells:
        title, alone = f"{self.prefix}{kind} {case.loading.name}", self.model.settings.second_order
        if case.analysis not in self._shared:
            desk.heading(title if alone else f"{self.prefix}Constants, for all cases")
            self._shared[case.analysis] = AnalysisCells(desk, self.inputs, case.analysis)
        if not alone:
            desk.heading(title)
        return CaseCells(desk, self._shared[case.analysis], case, factors, parts)
