"""The two shapes of table: items down the page, and member ends across it."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Block, Sheet
from momentdist.sheets.cells.functions import Area, sum_of
from momentdist.structure.geometry import Geometry

# A wider table is folded into bands, so that it fits a page and a screen.
BAND = 22
Cells = Mapping[Any, Number]


class Listing:
    """Columns are given by their headers, each with its style. The header is written with the first row."""

    def __init__(self, sheet: Sheet, title: str, columns: Mapping[str, str], note: str = "") -> None:
        self.block, self.styles, self.count = sheet.block(title, note), columns, 0
        self.index = {name: k for k, name in enumerate(columns)}

    def row(self, *first: Any, style: str = "") -> "Entry":
        """A new row, with its first cells."""
        if not self.count:
            for name, k in self.index.items():
                self.block.put(0, k, name, "header ruled" + _side(self.styles[name], k))
        self.count += 1
        entry = Entry(self, self.count, style)
        for k in range(len(self.index)) if style else ():
            self.block.put(self.count, k, None, style)
        entry.cells = [entry.put(name, content) for name, content in zip(self.index, first, strict=False)]
        return entry

    def column(self, name: str, first: int = 1, last: int | None = None) -> Area:
        return self.block.area(first, self.index[name], last or self.count, self.index[name])

    def columns(self, first: str, last: str) -> Area:
        return self.block.area(1, self.index[first], self.count, self.index[last])


def _side(style: str, column: int) -> str:
    return "" if style != "text" else " text indented" if column else " text"


class Entry:
    def __init__(self, listing: Listing, number: int, style: str) -> None:
        self.listing, self.number, self.style = listing, number, style
        self.cells: list[Number] = []

    def put(self, name: str, content: Any, style: str = "") -> Number:
        """What can only be zero stays a plain 0 for the formulas that follow."""
        if content is None:
            return 0
        cell = self.hold(name, content, style)
        return cell if content else 0

    def hold(self, name: str, content: Any, style: str = "") -> Number:
        """Returns the cell, whatever it holds."""
        own, column = self.listing.styles[name], self.listing.index[name]
        style = f"{_side(own, column) or own} {style} {self.style}".lstrip()
        return self.listing.block.put(self.number, column, content, style)


class Column(NamedTuple):
    key: Hashable
    group: str
    label: str


def end_columns(geometry: Geometry, ends: Iterable[int] | None = None) -> list[Column]:
    ends = geometry.table_order if ends is None else ends
    return [Column(e, geometry.joint_name(e), geometry.end_name(e)) for e in ends]


class Across:
    """A hand table. Rows count from 0 below the header; a group of columns is never split."""

    def __init__(
        self,
        sheet: Sheet,
        title: str,
        columns: Sequence[Column],
        note: str = "",
        heads: Sequence[str] = ("Joint", "End"),
    ) -> None:
        self.flipped, self.count, self.offset = sheet.book.flipped, 0, len(heads)
        self.bands: list[Block] = []
        self.places: dict[Any, tuple[Block, int]] = {}
        self._edges: dict[Any, str] = {}
        bands = _folded(columns)
        for k, band in enumerate(bands):
            part = f" (part {k + 1} of {len(bands)})" if len(bands) > 1 else ""
            self.bands.append(sheet.block(title + part, "" if k else note))
            self.bands[-1].by_column = False
            self._head(self.bands[-1], band, heads)

    def _head(self, block: Block, band: list[Column], heads: Sequence[str]) -> None:
        for row, head in enumerate(heads):
            block.put(row, 0, head, "header text" + " ruled" * (row == len(heads) - 1))
        for k, column in enumerate(band, 1):
            opens = k == 1 or column.group != band[k - 2].group
            self.places[column.key], self._edges[column.key] = (block, k), " edge" * opens
            if len(heads) > 1:
                block.put(0, k, column.group if opens else None, "header centred" + " edge" * opens)
            block.put(len(heads) - 1, k, column.label, "header ruled" + " edge" * opens)

    def row(self, label: Any, contents: Cells, style: str, rule: str = "") -> dict[Any, Number]:
        """Returns every column's cell, or a plain 0 where it can only be zero."""
        self.count += 1
        for block in self.bands:
            block.put(self.offset + self.count - 1, 0, label, f"text {rule}")
        for key, (block, column) in self.places.items():
            if rule or self._edges[key]:
                block.put(self.offset + self.count - 1, column, None, rule + self._edges[key])
        found: dict[Any, Number] = dict.fromkeys(self.places, 0)
        return found | {key: self.put(key, own, f"{style} {rule}") for key, own in contents.items() if key in found}

    def put(self, key: Any, content: Any, style: str) -> Number:
        """One more cell in the last row."""
        block, column = self.places[key]
        cell = block.put(self.offset + self.count - 1, column, content, style + self._edges[key])
        return cell if content else 0

    def area(self, keys: Sequence[Any], first: int, last: int | None = None) -> Area:
        """Neighbouring columns, from the row `first` to the row before `last`."""
        (block, left), (_, right) = self.places[keys[0]], self.places[keys[-1]]
        return block.area(self.offset + first, left, self.offset + (last or self.count) - 1, right)

    def areas(self, first: int, last: int | None = None) -> list[Area]:
        """Whole rows, band by band."""
        bands = groupby(self.places, lambda key: self.places[key][0])
        return [self.area(list(keys), first, last) for _, keys in bands]

    def used(self) -> list[Any]:
        """The columns that hold anything."""
        return [key for key in self.places if self.area([key], 0).values]

    def moment_sum(self, keys: Sequence[Any], first: int, last: int | None = None) -> Number:
        cells = self.area(keys, first, last)
        return 0 if not cells.values else -sum_of(cells) if self.flipped else sum_of(cells)

    def total(self, first: int, keys: Iterable[Any] | None = None, label: str = "Total") -> dict[Any, Number]:
        sums = {key: sum_of(self.area([key], first)) for key in (self.places if keys is None else keys)}
        return self.row(label, {key: -own if self.flipped else own for key, own in sums.items()}, "moment", "total")


def _folded(columns: Sequence[Column]) -> list[list[Column]]:
    width = math.ceil(len(columns) / math.ceil(len(columns) / BAND)) if columns else BAND
    bands: list[list[Column]] = [[]]
    for _, grouped in groupby(columns, lambda column: column.group or column.key):
        group = list(grouped)
        if bands[-1] and (len(bands[-1]) >= width or len(bands[-1]) + len(group) > BAND):
            bands.append([])
        bands[-1] += group
    return bands


def filled(cells: Cells) -> dict[Any, Number]:
    """Without the zeros, which a hand table leaves blank."""
    return {key: content for key, content in cells.items() if content}


def matrix(sheet: Sheet, title: str, rows: Sequence[str], columns: Sequence[str], entries: Cells, note: str) -> Area:
    """A square table with every cell filled, as MINVERSE needs. `entries` are by (row, column)."""
    block, size = sheet.block(title, note), len(rows)
    for k, name in enumerate([None, *columns]):
        block.put(0, k, name, "header ruled")
    for i, name in enumerate(rows):
        block.put(i + 1, 0, name, "text")
        for k in range(size):
            block.put(i + 1, k + 1, entries.get((i, k), 0), "figure")
    block.printed, block.by_column = size <= 2 * BAND, False
    return block.area(1, 1, size, size)
