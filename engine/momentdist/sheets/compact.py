"""Results, checks and envelopes as plain values, for a model whose live calculation would be too large."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice

from momentdist.algebra import peak
from momentdist.results import records
from momentdist.results.solution import Solution
from momentdist.results.study import Study
from momentdist.sheets.cells.book import MOST_CELLS, Book, Sheet
from momentdist.sheets.cells.finish import finished
from momentdist.sheets.cells.page import Page
from momentdist.sheets.cells.tables import Listing
from momentdist.sheets.head import (
    GUARD,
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
from momentdist.sheets.live.desk import CHECK_COLUMNS, Desk, Register
from momentdist.sheets.live.envelope_values import EnvelopeValues
from momentdist.sheets.live.guard import Guard
from momentdist.sheets.live.inputs import Inputs
from momentdist.sheets.views.envelopes import write_envelope
from momentdist.sheets.views.floor_check import write_floor_check
from momentdist.sheets.views.results import reactions_listing, results_listing
from momentdist.sheets.views.summary import VERDICTS, Summary

MOST_ROWS = 1_000_000
MOST_SPANS = 20_000  # cases × members, for span moments and deflections
_OTHERWISE = "`momentdist solve --json` gives"


class Compact:
    """`tabled` are the few loadings that get their tables all the same."""

    def __init__(self, study: Study, taken: Collection[str], tabled: Sequence[str] = ()) -> None:
        self.study, self.model, self.taken, self.tabled = study, study.model, taken, tabled
        settings = self.model.settings
        self.book = Book(free_names(taken), settings.sign != "clockwise", settings.decimals, math.inf)
        self.inputs = Inputs(self.book, self.model, frozen=True)
        self.captions = self.inputs.title_block()
        self.sheets: dict[str, Sheet] = {}
        self.notes = [
            f"The diagrams and the {'other ' * bool(tabled)}tables were left out: they would be too large to read, or"
            " would pass Excel's limits. Results holds values, and any edit needs a new fill. For the tables of a few"
            f" cases, name them in the setting 'tables'. {_OTHERWISE} every table."
        ]

    def _sheet(self, name: str) -> Sheet:
        self.sheets[name] = titled(self.book, name, job_line(self.captions))
        return self.sheets[name]

    def pages(self) -> list[Page]:
        study, summary = self.study, self._sheet("Summary")
        self._checks()
        self._results()
        self._envelopes()
        if self.tabled:
            self._tables(self.sheets["Shear check"])
            self.book.cells_left = math.inf
        guard = Guard(self.book.sheet(GUARD, hidden=True), self.inputs)
        warning = "" if study.verdict == "OK" else VERDICTS[study.verdict]
        guard.head.put(3, 0, warning or None, "text")
        guard.close(self.taken)
        peaks = {name: float(peak(case.end_moments.ravel())) for name, case in study.cases.items()}
        verdict = shown_verdict(summary, warning, VERDICTS[study.verdict])
        Summary(summary, study).write(self.captions, verdict, peaks, self.notes + renamed(self.book.names), self.tabled)
        pages = finished([*in_use(self.sheets), guard.sheet])
        add_banners(pages, pages[-1], warning)
        return pages

    def _checks(self) -> None:
        listing = Listing(self._sheet("Shear check"), "All checks", CHECK_COLUMNS)
        for *record, passed in records.check_records(self.study):
            listing.row(*record, "OK" if passed else "FAIL")

    def _results(self) -> None:
        study, members = self.study, len(self.model.members)
        spans, kept = len(study.cases) * members <= MOST_SPANS, MOST_ROWS // members
        if not spans:
            self.notes.append(f"Span moments and deflections were left out too. {_OTHERWISE} them.")
        if len(study.cases) > kept:
            self.notes.append(f"Only the first {kept:,} cases fit on Results. {_OTHERWISE} them all.")
        listing = results_listing(self._sheet("Results"), self.model, spans)
        for record in islice(records.member_records(study, spans), kept * members):
            listing.row(*record)
        listing = reactions_listing(self._sheet("Reactions"), self.model)
        for record in islice(records.reaction_records(study), MOST_ROWS):
            listing.row(*record)

    def _envelopes(self) -> None:
        study, values = self.study, cache(EnvelopeValues)
        patterned = [own for own in study.envelopes.values() if own.units]
        kept = MOST_ROWS // (6 * len(self.model.members) + 3 * len(self.model.joints))
        sheet = self._sheet("Envelopes")
        for own in patterned[:kept]:
            write_envelope(sheet, study, values(own), values)
        if len(patterned) > kept:
            self.notes.append(f"Only the first {kept:,} envelopes fit on their sheet. {_OTHERWISE} them all.")
        write_floor_check(self._sheet("Floor check"), study, lambda _, own: values(own))

    def _tables(self, checks: Sheet) -> None:
        """Of the loadings that the engineer named. They are solved again by themselves, in the same way."""
        model, factors, tables = self.model, self._sheet("Distribution factors"), self._sheet("Distribution")
        spans, working = self._sheet("Span moments"), self._sheet(WORKING)
        terms = tuple(term._replace(min_factor=None) for term in model.terms if term.combination in self.tabled)
        cases = {*self.tabled, *(term.case for term in terms)}
        settings = replace(model.settings, method=self.study.method, tables=", ".join(self.tabled))
        part = replace(
            model, loads=tuple(own for own in model.loads if own.case in cases), terms=terms, settings=settings
        )
        register = Register(checks, "Checks of the full tables", working)
        shown, hidden = Desk(factors, tables, checks, spans, working, register), Desk.out_of_sight(working, register)
        self.book.cells_left = MOST_CELLS
        SolutionCells(Solution(part), self.inputs, lambda name: shown if name in self.tabled else hidden)
