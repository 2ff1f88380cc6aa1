"""Results and checks as plain values, for a model whose live tables would be too large."""

import math
from collections.abc import Collection
from itertools import islice

from momentdist.algebra import peak
from momentdist.model.settings import TITLE_BLOCK
from momentdist.results import records
from momentdist.results.study import Study
from momentdist.sheets.cells.book import Book, Sheet
from momentdist.sheets.cells.finish import finished
from momentdist.sheets.cells.page import Page
from momentdist.sheets.cells.tables import Listing
from momentdist.sheets.head import GUARD, add_banners, free_names, renamed, shown_verdict, titled
from momentdist.sheets.live.guard import Guard
from momentdist.sheets.live.inputs import Inputs
from momentdist.sheets.views.results import reactions_listing, results_listing
from momentdist.sheets.views.summary import VERDICTS, Summary

MOST_ROWS = 1_000_000
MOST_SPANS = 20_000  # cases × members, for span moments and deflections
_OTHERWISE = "`momentdist solve --json` gives"


class Compact:
    def __init__(self, study: Study, taken: Collection[str]) -> None:
        self.study, self.model, self.taken, settings = study, study.model, taken, study.model.settings
        self.book = Book(free_names(taken), settings.sign != "clockwise", settings.decimals, math.inf)
        self.sheets: list[Sheet] = []
        self.notes = [
            "The full tables and the diagrams were left out: they would be too large to read, or would pass Excel's"
            f" limits. These sheets hold values, and any edit needs a new fill. {_OTHERWISE} the tables; for live"
            " ones, fill a copy with fewer cases, or a part of the frame."
        ]

    def _sheet(self, name: str) -> Sheet:
        self.sheets.append(titled(self.book, name, self.model.settings.title))
        return self.sheets[-1]

    def pages(self) -> list[Page]:
        study, summary = self.study, self._sheet("Summary")
        self._checks()
        self._results()
        self._envelopes()
        guard = Guard(self.book.sheet(GUARD, hidden=True), Inputs(self.book, self.model))
        warning = "" if study.verdict == "OK" else VERDICTS[study.verdict]
        guard.head.put(3, 0, warning or None, "text")
        guard.close(self.taken)
        captions = {name: getattr(self.model.settings, name.replace(" ", "_")) for name in TITLE_BLOCK}
        peaks = {name: float(peak(case.end_moments.ravel())) for name, case in study.cases.items()}
        verdict = shown_verdict(summary, warning, VERDICTS[study.verdict])
        Summary(summary, study).write(captions, verdict, peaks, self.notes + renamed(self.book.names), live=False)
        pages = finished([*self.sheets, guard.sheet])
        add_banners(pages, pages[-1], warning)
        return pages

    def _checks(self) -> None:
        columns = {"case": "text", "what": "text", "residual": "residual", "limit": "residual", "check": "word"}
        listing = Listing(self._sheet("Shear check"), "All checks", columns)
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
        patterned = [own for own in self.study.envelopes.values() if own.units]
        if patterned:
            columns = dict.fromkeys(records.ENVELOPE_COLUMNS, "text") | {"value": "force", "at": "factor"}
            note = "End moments here are clockwise positive; M span is sagging positive."
            listing = Listing(self._sheet("Envelopes"), "", columns, note)
            for record in islice((row for own in patterned for row in records.envelope_records(own)), MOST_ROWS):
                listing.row(*record[:-1], record[-1][:32_000])
        if self.model.settings.isolate_floors:
            self.notes.append(f"The floor check was left out too. {_OTHERWISE} it, as isolated_envelopes.")
