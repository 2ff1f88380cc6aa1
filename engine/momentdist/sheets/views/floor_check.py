"""The error of isolating a floor, beam by beam."""

from collections.abc import Iterator, Mapping

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import lifted
from momentdist.sheets.cells.functions import choice, count_if, greatest, least
from momentdist.sheets.cells.page import Chart, Series
from momentdist.sheets.cells.tables import Entry, Listing
from momentdist.sheets.live.envelopes import EnvelopeCells

_COLUMNS = {"design moment": "text", "floor alone": "", "whole frame": "", "error": "percent", "finding": "word"}
_ERROR = "Error = (floor alone − whole frame) / whole frame. Below zero, the short cut is unsafe."
_KINDS = {
    "End moments": f"The side of the envelope that is the larger in the whole frame. {_ERROR}",
    "Sagging moments": f"The greatest along the beam; a small one can have a large error. {_ERROR}",
}


def write_floor_check(sheet: Sheet, whole: EnvelopeCells, beams: Mapping[str, EnvelopeCells | None]) -> None:
    """`beams` gives each beam's floor, or None where the floor has no load of this combination."""
    sheet.heading(f"Floors alone against the whole frame: {whole.envelope.name}")
    findings = Listing(sheet, "", {"kind": "text", "compared": "whole", "unsafe": "whole", "worst error": "percent"})
    tables = {kind: (Listing(sheet, kind, _COLUMNS, note), sheet.block()) for kind, note in _KINDS.items()}
    for beam, floor in beams.items():
        for label, style, alone, framed in _design_moments(beam, whole, floor):
            _compare(
                tables["End moments" if style == "moment" else "Sagging moments"][0].row(label),
                style,
                alone,
                framed,
                whole,
            )
    for kind, (listing, block) in tables.items():
        if listing.count:
            errors = listing.column("error")
            findings.row(kind, listing.count, count_if(listing.column("finding"), "UNSAFE"), least(errors))
            series = [Series("columns", listing.column("design moment"), errors)]
            block.chart = Chart(f"{kind}: the error of isolating a floor", series, (800, 300))


def _compare(row: Entry, style: str, alone: Number, framed: Number, whole: EnvelopeCells) -> None:
    alone, framed = row.hold("floor alone", alone, style), row.hold("whole frame", framed, f"{style} {whole.style}")
    error = row.hold("error", choice(abs(framed) > whole.case.checks.moment_limit, (alone - framed) / framed, 0))
    row.put("finding", choice(error < -whole.case.cells.model.settings.check_limit, "UNSAFE", "safe"))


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
        sagging = [greatest(down * of.span(k, down).value, 0) if of else 0 for of, k in ((floor, own), (whole, m))]
        yield beam, "force", sagging[0], sagging[1]
