"""The error of isolating a floor, beam by beam."""

from collections.abc import Iterator, Mapping

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import lifted
from momentdist.sheets.cells.functions import choice, count_if, least
from momentdist.sheets.cells.page import Chart, Series
from momentdist.sheets.cells.tables import Listing
from momentdist.sheets.live.envelopes import EnvelopeCells

_COLUMNS = {"design moment": "text", "floor alone": "", "whole frame": "", "error": "percent", "finding": "word"}
_NOTE = (
    "At an end, the design moment is the side of the envelope that is larger in the whole frame. In the span it is the"
    " greatest sagging moment. Error = (floor alone − whole frame) / whole frame; below zero, the short cut is unsafe."
)


def write_floor_check(sheet: Sheet, whole: EnvelopeCells, beams: Mapping[str, EnvelopeCells | None]) -> None:
    """`beams` gives each beam's floor, or None where the floor has no load of this combination."""
    sheet.heading(whole.envelope.name)
    findings = Listing(sheet, "", {"design moments": "whole", "unsafe": "whole", "worst error": "percent"})
    chart, listing = sheet.block(), Listing(sheet, "Floor alone against the whole frame", _COLUMNS, _NOTE)
    limit, share = whole.case.checks.moment_limit, whole.case.cells.model.settings.check_limit
    for beam, floor in beams.items():
        for label, style, alone, framed in _design_moments(beam, whole, floor):
            row = listing.row(label)
            alone, framed = (
                row.hold("floor alone", alone, style),
                row.hold("whole frame", framed, f"{style} {whole.style}"),
            )
            error = row.hold("error", choice(abs(framed) > limit, (alone - framed) / framed, 0))
            row.put("finding", choice(error < -share, "UNSAFE", "safe"))
    errors = listing.column("error")
    findings.row(listing.count, count_if(listing.column("finding"), "UNSAFE"), least(errors))
    series = [Series("columns", listing.column("design moment"), errors)]
    chart.chart = Chart("Error of isolating a floor: below zero is unsafe", series, (880, 330))


def _design_moments(
    beam: str, whole: EnvelopeCells, floor: EnvelopeCells | None
) -> Iterator[tuple[str, str, Number, Number]]:
    cells = whole.case.cells
    m, own = cells.model.member_index[beam], floor.case.cells.model.member_index[beam] if floor else 0
    for side in (0, 1):
        framed = [whole.moment(2 * m + side)[sign].value for sign in (-1, 1)]
        alone = [floor.moment(2 * own + side)[sign].value if floor else 0 for sign in (-1, 1)]
        negative = lifted(framed[0] + framed[1]) < 0
        label = f"{beam} at {cells.geometry.joint_name(2 * m + side)}"
        yield label, "moment", choice(negative, *alone), choice(negative, *framed)
    if whole.case.actions.on_members[m] and not cells.geometry.overhang[m]:
        down = 1 if cells.geometry.cos[m] > 0 else -1
        yield (
            f"{beam} span",
            "force",
            down * floor.span(own, down).value if floor else 0,
            down * whole.span(m, down).value,
        )
