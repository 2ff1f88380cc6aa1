"""What every result sheet has at its top, and the names of the result sheets."""

import zlib
from collections.abc import Iterable, Mapping
from typing import Any

from momentdist.model.settings import TITLE_BLOCK
from momentdist.sheets.cells.book import Book, Sheet
from momentdist.sheets.cells.formula import Formula, value_of
from momentdist.sheets.cells.functions import choice, equal, joined
from momentdist.sheets.cells.page import Cell, Page, quoted

STALE = "Inputs changed: distribute again"
GUARD, WORKING, AUDIT = "Input check", "Working", "Audit"
CYCLES_SHOWN = "A5"  # on the guard sheet
NAMES = (
    "Summary",
    "Distribution factors",
    "Distribution",
    "Shear check",
    "Span moments",
    "Results",
    "Reactions",
    "Envelopes",
    "Influence",
    "Floors",
    "Floor check",
    "Diagrams",
    WORKING,
    GUARD,
)


def free_names(taken: Iterable[str], names: Iterable[str] = NAMES) -> dict[str, str]:
    """Ours give way to the user's sheets."""
    used, found = {name.casefold() for name in taken}, {}
    for name in names:
        tries = (name, *(f"{name} (MD{k or ''})" for k in range(100) if k != 1))
        found[name] = next(own for own in tries if own.casefold() not in used)
    return found


def titled(book: Book, name: str, caption: Any) -> Sheet:
    """Its first row is for the banner."""
    sheet = book.sheet(name, hidden=name == WORKING)
    block = sheet.block()
    block.put(0, 0, None, "banner")
    block.put(1, 0, name, "title")
    block.put(2, 0, caption or None, "note")
    return sheet


def job_line(captions: Mapping[str, Any]) -> Formula | str:
    """Title, project and job, so that each printed sheet says what it belongs to."""
    own = [captions[name] for name in TITLE_BLOCK[:3]]
    if not all(isinstance(part, Formula) or not part for part in own):
        return "   ".join(filter(None, map(value_of, own)))
    parts = [part for text in own if text for part in (text, "   ")]
    return joined(*parts[:-1]) if parts else ""


def in_use(sheets: Mapping[str, Sheet]) -> list[Sheet]:
    """Those with more than their title, in the order of the tabs."""
    ordered = (sheets[name] for name in NAMES if name in sheets)
    return [sheet for sheet in ordered if any(block.cells or block.chart for block in sheet.blocks[1:])]


def shown_verdict(summary: Sheet, warning: str, verdict: Any) -> Any:
    """No verdict stands once the sheet's banner says that it is stale."""
    return choice(equal(summary.blocks[0].cell(0, 0, warning), STALE), STALE, verdict)


def add_banners(pages: list[Page], guard: Page, warning: str) -> None:
    """The stamp ties a sheet to this layout and these inputs: a copy kept from another fill shows as stale."""
    layout = [(page.name, list(page.cells)) for page in pages]
    copies = (cell.value for cell in guard.cells.values() if not cell.formula)
    inputs = [f"{own:.15g}" if isinstance(own, int | float) else own for own in copies]  # live Excel gives 5 as 5.0
    stamp = f"MD{zlib.crc32(repr((layout, inputs)).encode()):010}"
    guard.cells[1, 0], home = Cell(stamp, "text"), quoted(guard.name)
    formula = f'=IF(IFERROR(AND({home}!A1,{home}!A2="{stamp}"),FALSE),{home}!A4&"","{STALE}")'
    for page in pages:
        if page is not guard:
            page.cells[0, 0] = Cell(warning, "banner", formula)


def renamed(names: Mapping[str, str]) -> list[str]:
    return [f"The sheet '{name}' is yours, so ours is '{own}'." for name, own in names.items() if own != name]
