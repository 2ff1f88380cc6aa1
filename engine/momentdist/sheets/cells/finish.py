"""Gives the blocks their addresses, and each sheet its column widths and printed pages."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from momentdist.sheets.cells.book import Block, Book, Sheet
from momentdist.sheets.cells.formula import Place, TooLarge
from momentdist.sheets.cells.page import Box, Cell, Chart, Page, quoted
from momentdist.sheets.cells.styles import ROW_POINTS, RUNNING, digits, figure_style

FIGURES = ("figure", "turn")
MOST_LETTERS, MOST_ROWS = 8000, 1_048_576
# What both A4 and Letter hold within the margins, in points; and the least scale that is easy to read.
UPRIGHT, LANDSCAPE, SMALLEST_UPRIGHT = (525, 700), (725, 505), 0.7
NARROWEST, WIDEST = 8.5, 45  # letters
LEAST_PAGE = 660  # points, for the notes and the charts


def finished(sheets: Sequence[Sheet]) -> list[Page]:
    kept = {sheet: _stacked(sheet) for sheet in sheets}
    return [_page(sheet, blocks) for sheet, blocks in kept.items()]


def _is_heading(block: Block) -> bool:
    return bool(block.lines) and block.lines[0][1] == "heading"


def _height(block: Block) -> int:
    if block.chart:
        return math.ceil((block.chart.size[1] + 4) * 0.75 / ROW_POINTS)
    return max((row + 1 for row, _ in block.cells), default=0)


def _stacked(sheet: Sheet) -> list[Block]:
    blocks = [block for block in sheet.blocks if block.cells or block.chart or _is_heading(block)]
    blocks = [b for b, after in zip(blocks, [*blocks[1:], None], strict=True) if not _is_idle(b, after)]
    blocks.sort(key=lambda block: not block.printed)
    row = 0
    for block in blocks:
        block.top = row + len(block.lines)
        row = block.top + _height(block) + (not _is_heading(block))
    if row > MOST_ROWS:
        raise TooLarge
    return blocks


def _is_idle(block: Block, after: Block | None) -> bool:
    return _is_heading(block) and (after is None or _is_heading(after))


def _box(book: Book, place: Place) -> Box:
    top = book.blocks[place.block].top
    return Box(top + place.top, place.left, top + place.bottom, place.right)


class _Addresses(dict[str, str]):
    """The address of each field, as seen from one sheet."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet

    def __missing__(self, field: str) -> str:
        book, place = self.sheet.book, Place(*map(int, field[1:].split("_")))
        home = book.blocks[place.block].sheet
        self[field] = ("" if home is self.sheet else f"{quoted(home.name)}!") + str(_box(book, place))
        return self[field]


def _page(sheet: Sheet, blocks: list[Block]) -> Page:
    page, addresses = Page(sheet.name, hidden=sheet.hidden, decimals=sheet.book.decimals), _Addresses(sheet)
    for block in blocks:
        for row, (text, style) in enumerate(block.lines, block.top - len(block.lines)):
            page.cells[row, 0] = Cell(text, style)
        figures, axis = _figure_styles(block), block.by_column
        for at, cell in block.cells.items():
            if cell.style.startswith(FIGURES):
                cell = cell._replace(style=f"{figures[at[axis]]} {cell.style.partition(' ')[2]}")
            page.cells[block.top + at[0], at[1]] = _resolved(cell, addresses) if cell.formula else cell
        page.arrays += [_box(sheet.book, place) for place in block.arrays]
        if block.chart:
            page.charts[block.top] = _chart(sheet.book, block.chart)
    page.widths = _widths(page)
    if any(chart.limits for chart in page.charts.values()):
        page.widths[0] = 146  # within one column, a chart keeps its proportions whatever the workbook's font
    if sheet.header and sheet.header.cells:
        page.frozen, page.repeated = (sheet.header.top + 1, 0), sheet.header.top
    if not page.hidden:
        _paginate(page, [block for block in blocks if block.printed])
    return page


def _figure_styles(block: Block) -> dict[int, str]:
    """Like figures share their decimal places: down a listing's column, or along a hand table's row."""
    like = defaultdict(list)
    for at, cell in block.cells.items():
        if cell.style.startswith(FIGURES):
            like[at[block.by_column]].append(cell.value)
    return {key: figure_style(values) for key, values in like.items()}


def _resolved(cell: Cell, addresses: _Addresses) -> Cell:
    formula = "=" + cell.formula.format_map(addresses)
    if len(formula) > MOST_LETTERS:
        raise TooLarge
    return Cell(cell.value, cell.style, formula)


def _chart(book: Book, chart: Chart) -> Chart:
    def box(cells: Any) -> Box | None:
        return cells and _box(book, cells.place)

    return chart._replace(series=[own._replace(x=box(own.x), y=box(own.y), name=box(own.name)) for own in chart.series])


def _widths(page: Page) -> list[float]:
    """With room for a number to grow tenfold and change its sign."""
    widths = [NARROWEST] * (page.extent.right + 1)
    for (_, column), (value, style, _) in () if page.hidden else page.cells.items():
        if isinstance(value, str):
            size = 0.0 if style.startswith(RUNNING) or "centred" in style else 0.9 * len(value) + 2.5
        else:
            places = digits(style.partition(" ")[0], page.decimals)
            size = 0.0 if value is None else 10.5 if places is None else 0.95 * len(f"{abs(value):.{places}f}") + 2.5
        widths[column] = max(widths[column], min(size, WIDEST))
    return [12.0] * len(widths) if page.hidden else widths


def _points(letters: float) -> float:
    return 4.75 * letters + 3.75


def _paginate(page: Page, blocks: list[Block]) -> None:
    """A table that fits a page is not split, and a heading stays with what follows it."""
    # LibreOffice does not shrink a print area of one column.
    columns = max(1, *(column for block in blocks for _, column in block.cells)) + 1
    while (points := sum(map(_points, page.widths[:columns]))) < LEAST_PAGE:
        columns += 1
        page.widths += [NARROWEST] * (columns - len(page.widths))
    page.upright = UPRIGHT[0] / points >= SMALLEST_UPRIGHT
    across, down = UPRIGHT if page.upright else LANDSCAPE
    scale = min(1, across / points)  # a page fits the width
    rows = int(down / ROW_POINTS / scale) - 1 - (page.repeated or 0)
    opened, start = 0, None
    for block in blocks:
        start = block.top - len(block.lines) if start is None else start
        if not _is_heading(block):
            end = block.top + _height(block)
            if end - opened > rows and start - opened > 8 and (end - start <= rows or start - opened > rows - 8):
                page.breaks.append(opened := start)
            while end - opened > rows:
                page.breaks.append(opened := opened + rows)
            start = None
    page.breaks = page.breaks[:1000]  # as many as Excel takes
    page.printed = Box(0, 0, blocks[-1].top + _height(blocks[-1]) - 1, columns - 1)
