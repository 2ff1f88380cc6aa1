"""All the live result sheets of a study."""

from collections.abc import Collection
from functools import partial

from momentdist.algebra import Number
from momentdist.results.envelopes import Envelope
from momentdist.results.floors import Floor
from momentdist.results.solution import Solution
from momentdist.results.study import Study
from momentdist.sheets.cells.book import MOST_CELLS, Book
from momentdist.sheets.cells.finish import finished
from momentdist.sheets.cells.formula import lifted, value_of
from momentdist.sheets.cells.functions import call, choice, equal
from momentdist.sheets.cells.page import Page
from momentdist.sheets.head import (
    GUARD,
    NAMES,
    WORKING,
    add_banners,
    free_names,
    in_use,
    job_line,
    renamed,
    shown_verdict,
    titled,
)
from momentdist.sheets.live.cases import SolutionCells
from momentdist.sheets.live.desk import Desk, Register
from momentdist.sheets.live.envelope_values import EnvelopeValues
from momentdist.sheets.live.envelopes import EnvelopeCells, envelope_cells
from momentdist.sheets.live.guard import Guard
from momentdist.sheets.live.inputs import Inputs
from momentdist.sheets.views.diagrams import Diagrams
from momentdist.sheets.views.drawing import Canvas
from momentdist.sheets.views.envelopes import write_envelope
from momentdist.sheets.views.floor_check import write_floor_check
from momentdist.sheets.views.influence import Influence
from momentdist.sheets.views.results import write_reactions, write_results
from momentdist.sheets.views.shortening import shortening_listing, write_shortening
from momentdist.sheets.views.structure import draw_structure
from momentdist.sheets.views.summary import VERDICTS, Summary

MOST_DRAWN = 12


class Calculation:
    def __init__(self, study: Study, taken: Collection[str]) -> None:
        self.study, self.model, self.taken, settings = study, study.model, taken, study.model.settings
        self.book = Book(free_names(taken), settings.sign != "clockwise", settings.decimals, MOST_CELLS)
        self.inputs = Inputs(self.book, self.model)
        self.captions = self.inputs.title_block()
        self.sheets = sheets = {
            name: titled(self.book, name, job_line(self.captions)) for name in NAMES if name != GUARD
        }
        self.guard, self.working = Guard(self.book.sheet(GUARD, hidden=True), self.inputs), sheets[WORKING]
        register = Register(sheets["Shear check"], "All checks", self.working)
        tables = sheets["Distribution factors"], sheets["Distribution"], sheets["Shear check"], sheets["Span moments"]
        self.shown = Desk(*tables, self.working, register)
        self.hidden = Desk.out_of_sight(self.working, Register(self.working, "Checks", self.working))
        self.notes = [
            "The tables are live: a new load value, E, I, spring stiffness or load factor runs through to Results."
            " After an edit that they cannot follow, a red line at the top of every result sheet says so.",
            "Figures in purple italics were worked out at the fill, by integration, iteration or geometry.",
        ]

    def pages(self) -> list[Page]:
        shortening = shortening_listing(self.sheets["Shear check"])
        self.solution = SolutionCells(self.study, self.inputs, self._desk_for)
        write_results(self.sheets["Results"], self.model, self.solution.cases)
        write_reactions(self.sheets["Reactions"], self.model, self.solution.cases)
        write_shortening(shortening, self.solution.cases, self.guard.untouched)
        self._solutions: dict[Solution, SolutionCells] = {self.study: self.solution}
        self._solutions |= {floor.solution: self._floor(floor) for floor in self.study.isolation.floors}
        self._laid_out: dict[Envelope, EnvelopeValues] = {}
        self.envelopes = self._envelopes()
        write_floor_check(self.sheets["Floor check"], self.study, self._envelope)
        self._diagrams()
        warning = self._summary()
        self.guard.close(self.taken)
        pages = finished([*in_use(self.sheets), self.guard.sheet])
        add_banners(pages, pages[-1], warning)
        return pages

    def _desk_for(self, name: str | None) -> Desk:
        if name in self.model.tabled:
            return self.shown
        summed = name in self.model.combinations and self.study.method != "exact" and self.model.tabled
        desk = self.hidden._replace(register=self.shown.register) if name else self.hidden
        return desk._replace(tables=self.shown.tables) if summed and not self.model.settings.second_order else desk

    def _envelope(self, solution: Solution, own: Envelope) -> EnvelopeValues:
        if own not in self._laid_out:
            self._laid_out[own] = envelope_cells(self.working, self._solutions[solution], own)
        return self._laid_out[own]

    def _envelopes(self) -> dict[str, EnvelopeValues]:
        found = {name: self._envelope(self.study, own) for name, own in self.study.envelopes.items() if own.units}
        influence = Influence(self.sheets["Influence"], self.solution.units) if self.solution.units else None
        for cells in found.values():
            if influence and isinstance(cells, EnvelopeCells):
                influence.write_sums(cells)
            write_envelope(self.sheets["Envelopes"], self.study, cells, partial(self._envelope, self.study))
        return found

    def _floor(self, floor: Floor) -> SolutionCells:
        shown = self.sheets["Floors"] if self.model.tabled else self.working
        desk = self.hidden._replace(factors=shown, tables=shown)
        return SolutionCells(floor.solution, self.inputs, lambda _: desk, f"{floor.name}: ")

    def _diagrams(self) -> None:
        canvas = Canvas(self.sheets["Diagrams"], self.study.frame.geometry)
        draw_structure(canvas)
        diagrams, model = Diagrams(canvas), self.model
        plain = [name for name in model.combinations if name not in self.envelopes]
        names = [name for name in self.solution.cases if name in model.tabled or name in plain]
        for name in names[:MOST_DRAWN]:
            diagrams.draw_case(name, self.solution.cases[name])
        for name, cells in list(self.envelopes.items())[:MOST_DRAWN]:
            diagrams.draw_envelope(self.solution.cases[name], cells)
        if max(len(names), len(self.envelopes)) > MOST_DRAWN:
            self.notes.append(f"Diagrams shows the first {MOST_DRAWN} loadings. The setting 'tables' chooses others.")

    def _summary(self) -> str:
        """Returns the banner's text: nothing, unless a check fails."""
        register = self.shown.register
        if self.hidden.register.listing.count:
            register.add("patterns, floors", "Failures among their own checks", [self.hidden.register.failures()], 0)
        passed = call("IFERROR", not value_of(register.failures()), equal(register.failures(), 0), False)
        verdict = choice(passed, VERDICTS["OK"], VERDICTS["CHECKS FAIL"])
        warning: Number = choice(passed, "", VERDICTS["CHECKS FAIL"])
        if not self.study.converged:
            verdict = warning = lifted(VERDICTS["NOT CONVERGED"])
        self.guard.head.put(3, 0, warning, "text")
        self.notes.append(
            "The hidden sheet Working holds the exact solution, the deflections and the tables of all that is not"
            " shown in full. The setting 'tables' chooses what is."
        )
        summary, cases = self.sheets["Summary"], self.solution.cases
        peaks = {name: register.largest(case.moments.values()) for name, case in cases.items()}
        shown = shown_verdict(summary, value_of(warning), verdict)
        Summary(summary, self.study).write(
            self.captions, shown, peaks, self.notes + renamed(self.book.names), self.model.tabled
        )
        return str(value_of(warning))
