"""Where a loading's working is written: on the sheets that are read, or out of sight."""

from collections.abc import Iterable
from typing import NamedTuple

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.functions import Area, count_if, largest, verdict
from momentdist.sheets.cells.tables import Listing


class Register:
    """The worst residual of each kind, for each loading. The verdict counts its words."""

    def __init__(self, sheet: Sheet, title: str) -> None:
        columns = {"case": "text", "what": "text", "residual": "residual", "limit": "residual", "check": "word"}
        self.listing = Listing(sheet, title, columns)

    def add(self, case: str, what: str, residuals: Iterable[Number | Area], limit: Number) -> Number:
        """Returns the limit's cell."""
        row = self.listing.row(case, what)
        cell = row.hold("limit", limit)
        row.put("check", verdict(row.hold("residual", largest(residuals)), cell))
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

    def heading(self, text: str) -> None:
        for sheet in dict.fromkeys((self.factors, self.tables, self.checks, self.spans, self.working)):
            sheet.heading(text)
