"""Pages into the open workbook.

The file writer makes a scratch workbook of their looks, values and charts, and Excel copies those sheets across.
Formulas would come along as links to the scratch workbook, so they are typed in afterwards, in blocks.
"""

import re
import tempfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from momentdist.reading.xlsx import FORMAT, FORMAT_NAME
from momentdist.sheets.cells.page import Cell, Page, quoted
from momentdist.sheets.head import STALE
from momentdist.workbook.writer import MARK, workbook_bytes
from momentdist_addin.places import scratch_folder

BLOCK = 100_000  # cells in one call


def our_sheets(book: Any) -> list[str]:
    marks = {own.name: own.refers_to for own in book.names if own.name.endswith(f"!{MARK}")}
    return [name for name in book.sheet_names if marks.get(f"{quoted(name)}!{MARK}") == f'="{name}"']


@contextmanager
def quietly(app: Any) -> Iterator[None]:
    """Each setting is put back as it was, after an error too."""
    settings = {"screen_updating": False, "calculation": "manual", "display_alerts": False, "enable_events": False}
    with ExitStack() as stack:
        for name, value in settings.items():
            stack.enter_context(app.properties(**{name: value}))
        yield


def show(book: Any, sheet: str, cell: str = "A1") -> None:
    with suppress(Exception):  # the sheet may be hidden, or another window in front; nothing hangs on it
        book.sheets[sheet].select()
        book.sheets[sheet].range(cell).select()


def write_pages(book: Any, pages: Sequence[Page], replaced: Collection[str]) -> None:
    with quietly(book.app):
        kept = _referred_to(book, [page.name for page in pages if page.name in replaced and not page.charts], replaced)
        with _scratch_book(book.app, pages) as scratch:
            copies = _copy_sheets(scratch, book, [page.name for page in pages], kept)
            for name in kept:
                book.sheets[name].clear()
                scratch.sheets[name].cells.copy(book.sheets[name].cells)
                book.sheets[name].page_setup.print_area = scratch.sheets[name].page_setup.print_area
        for name in (name for name in replaced if name not in kept):
            book.sheets[name].delete()
        for name, sheet in copies.items():
            sheet.name = name
        for page in reversed(pages):  # the guard first: a banner comes alive only when the guard is
            _type_formulas(book.sheets[page.name], page)
        show(book, pages[0].name)
        for page in (page for page in pages if page.hidden):
            book.sheets[page.name].visible = False
        book.names.add(FORMAT_NAME, f"={FORMAT}")
        book.app.calculate()


def _referred_to(book: Any, names: list[str], ours: Collection[str]) -> list[str]:
    """Deleting a sheet would break the user's formulas that refer to it, so such a sheet is refilled where it is."""
    if not names:
        return []
    texts = [own.refers_to for own in book.names if own.name.rpartition("!")[0].strip("'") not in ours]
    for name in (name for name in book.sheet_names if name not in ours):
        used = book.sheets[name].used_range
        if used.count > 20 * BLOCK:
            return names
        texts.append(str(used.formula).replace("\\'", "'"))
    text = " ".join(texts)
    # Their charts cannot be searched, and Results is what they would plot.
    return [
        name for name in names if name.startswith("Results") or re.search(rf"(?<!\w){re.escape(quoted(name))}!", text)
    ]


@contextmanager
def _scratch_book(app: Any, pages: Sequence[Page]) -> Iterator[Any]:
    with tempfile.TemporaryDirectory(dir=scratch_folder(), ignore_cleanup_errors=True) as folder:
        path = Path(folder) / f"momentdist-{Path(folder).name}.xlsx"
        path.write_bytes(workbook_bytes([_without_formulas(page) for page in pages]))
        scratch = app.books.open(path)
        try:
            yield scratch
        finally:
            scratch.close()


def _without_formulas(page: Page) -> Page:
    """Until its formulas are in, a sheet must not look valid."""
    cells = {at: cell._replace(formula="") for at, cell in page.cells.items()}
    if page.cells[0, 0].formula and page.cells[0, 0].style == "banner":
        cells[0, 0] = Cell(STALE, "banner")
    return replace(page, cells=cells, arrays=[], hidden=False)


def _copy_sheets(scratch: Any, book: Any, names: list[str], kept: Collection[str]) -> dict[str, Any]:
    """Each goes beside its namesake, or after the one before it. If one fails, the book is left as it was."""
    copies: dict[str, Any] = {}
    present, before = book.sheet_names, book.sheets[-1]
    try:
        for name in names:
            if name not in kept:
                copies[name] = scratch.sheets[name].copy(after=book.sheets[name] if name in present else before)
            before = copies.get(name) or book.sheets[name]
    except BaseException:
        for sheet in copies.values():
            sheet.delete()
        raise
    return copies


def _typed(cell: Cell | None) -> Any:
    """After an apostrophe, text stays text."""
    if cell is None or (cell.value in (None, "") and not cell.formula):
        return ""
    return cell.formula or (f"'{cell.value}" if isinstance(cell.value, str) else cell.value)


def _type_formulas(sheet: Any, page: Page) -> None:
    if not any(cell.formula for cell in page.cells.values()):
        return
    _, _, bottom, right = page.extent
    arrays = {(row, box.left) for box in page.arrays for row in range(box.top, box.bottom + 1)}
    step = max(1, BLOCK // (right + 1))
    for top in reversed(range(0, bottom + 1, step)):
        rows = range(top, min(top + step, bottom + 1))
        block = [
            tuple("" if (r, c) in arrays else _typed(page.cells.get((r, c))) for c in range(right + 1)) for r in rows
        ]
        sheet.range((top + 1, 1), (rows[-1] + 1, right + 1)).formula = block
    for box in page.arrays:
        sheet.range(str(box)).formula_array = page.cells[box[:2]].formula
