"""Sheets in the making. A sheet is a stack of blocks, and any block may still grow."""

import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np

from momentdist.algebra import Number
from momentdist.sheets.cells.formula import Formula, Place, TooLarge
from momentdist.sheets.cells.functions import Area, area
from momentdist.sheets.cells.page import Cell, Chart
from momentdist.sheets.cells.styles import TURNING

MOST_CELLS = 400_000  # of live working
NOTE_LETTERS = 148


class Book:
    def __init__(self, names: Mapping[str, str], flipped: bool, decimals: int, most_cells: float) -> None:
        self.names, self.flipped, self.decimals, self.cells_left = names, flipped, decimals, most_cells
        self.blocks: list[Block] = []

    def sheet(self, name: str, hidden: bool = False) -> "Sheet":
        return Sheet(self, self.names.get(name, name), hidden)


class Sheet:
    def __init__(self, book: Book, name: str, hidden: bool = False) -> None:
        self.book, self.name, self.hidden = book, name, hidden
        self.blocks: list[Block] = []
        self.header: Block | None = None  # a table whose header stays in view

    def block(self, title: str = "", note: str = "") -> "Block":
        """A block that gets no cells of its own is left out, with its title."""
        block = Block(self)
        block.lines = [(title, "caption")] * bool(title) + _wrapped(note)
        self.blocks.append(block)
        return block

    def heading(self, text: str, note: str = "") -> None:
        """It is left out if nothing comes before the next heading."""
        self.block().lines = [(text, "heading"), *_wrapped(note)]


def _wrapped(note: str) -> list[tuple[str, str]]:
    return [(line, "note") for line in textwrap.wrap(note, NOTE_LETTERS)]


class Block:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.book, self.number = sheet, sheet.book, len(sheet.book.blocks)
        self.book.blocks.append(self)
        self.lines: list[tuple[str, str]] = []
        self.cells: dict[tuple[int, int], Cell] = {}
        self.arrays: list[Place] = []
        self.chart: Chart | None = None
        self.printed, self.by_column = True, True
        self.top = 0  # on its sheet, once the sheet is finished

    def put(self, row: int, column: int, content: Any, style: str) -> Number:
        """Returns the reference, which always stands for the clockwise value."""
        self.book.cells_left -= 1
        if self.book.cells_left < 0:
            raise TooLarge
        flip = self.book.flipped and style.startswith(TURNING) and content is not None
        content = -content if flip else content
        value, formula = (content.value, str(content)) if isinstance(content, Formula) else (content, "")
        if isinstance(value, np.generic):
            value = value.item()
        self.cells[row, column] = Cell(value, style, formula)
        return -self.cell(row, column, value) if flip else self.cell(row, column, value)

    def cell(self, row: int, column: int, value: Any) -> Formula:
        place = Place(self.number, row, column, row, column)
        return Formula(value, str(place), place=place)

    def area(self, top: int, left: int, bottom: int, right: int) -> Area:
        cells = (self.cells.get((row, column)) for row in range(top, bottom + 1) for column in range(left, right + 1))
        values = [cell.value for cell in cells if cell and cell.value is not None]
        return Area(Place(self.number, top, left, bottom, right), values)

    def solve(self, top: int, column: int, matrix: Area, loads: list[Formula], style: str) -> list[Number]:
        """Simultaneous equations, as one array formula down a column."""
        size, right = len(loads), area(loads)
        if size == 1:
            return [self.put(top, column, loads[0] / matrix.cell(0, 0), style)]
        values = np.linalg.solve(np.reshape(matrix.values, (size, size)), right.values)
        found = [self.put(top + k, column, value, style) for k, value in enumerate(values.tolist())]
        self.cells[top, column] = self.cells[top, column]._replace(formula=f"MMULT(MINVERSE({matrix}),{right})")
        self.arrays.append(Place(self.number, top, column, top + size - 1, column))
        return found
