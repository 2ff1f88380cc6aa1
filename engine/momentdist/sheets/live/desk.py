"""Where a loading's working is written: on the sheets that are read, or out of sight."""

from collections.abc import Iterable
from typing import NamedTuple

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.functions import Area, area, count_if, gathered, greatest, largest, verdict
from momentdist.sheets.cells.tables import Listing

PART = 20  # ranges
CHECK_COLUMNS = {"case": "text", "what": "text", "residual": "residual", "limit": "residual", "check": "word"}


class Register:
    """The worst residual of each kind, for each loading. The verdict counts its words."""

    def __init__(self, sheet: Sheet, title: str, working: Sheet) -> None:
        self.listing = Listing(sheet, title, CHECK_COLUMNS)
        self._parts = Listing(working, "Largest sizes, part by part", {"largest": "figure"})

    def largest(self, items: Iterable[Number | Area]) -> Number:
        """Of a large frame too, whose ranges would not fit one formula."""
        ranges = gathered(items)
        if len(ranges) <= PART:
            return largest(ranges)
        parts = (largest(ranges[k : k + PART]) for k in range(0, len(ranges), PART))
        return greatest(area([self._parts.row().hold("largest", part) for part in parts]))

    def add(self, case: str, what: str, residuals: Iterable[Number | Area], limit: Number) -> Number:
        """Returns the limit's cell."""
        row = self.listing.row(case, what)
        cell = row.hold("limit", limit)
        row.put("check", verdict(row.hold("residual", self.largest(residuals)), cell))
        return cell

    def failures(self) -> Number:
        """An error value counts as a failure too."""
        return self.listing.count and self.listing.count - count_if(self.listing.column("check"), "OK")


class Desk(NamedTuple):
    factors: Sheet
    tables: Sheet
    checks: Sheet
    spans: Sheet
    working: Sheet
    register: Register

    @classmethod
    def out_of_sight(cls, working: Sheet, register: Register) -> "Desk":
        return cls(working, working, working, working, working, register)

    def heading(self, text: str) -> None:
        for sheet in dict.fromkeys((self.factors, self.tables, self.checks, self.spans, self.working)):
            sheet.heading(text)
