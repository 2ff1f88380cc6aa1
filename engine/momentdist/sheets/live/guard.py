"""The hidden sheet that notices an edit which the formulas cannot follow.

It mirrors each input column and compares the two as ranges, so that a row that is moved, sorted, inserted or
deleted shows too. A cell that the formulas do follow is mirrored live, for as long as it holds a usable number.
"""

from collections.abc import Collection
from typing import Any

from momentdist.model import Table
from momentdist.reading.schema import TABLES
from momentdist.reading.text import Unreadable
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.finish import MOST_ROWS
from momentdist.sheets.cells.formula import Formula, Place, lifted
from momentdist.sheets.cells.functions import Area, call, choice, count_if, equal
from momentdist.sheets.cells.tables import Listing
from momentdist.sheets.live.inputs import Inputs, as_text

SAME = "same"
# How far a new column, or a table on a sheet that had none, is looked for.
WATCHED = 250


class Guard:
    """`untouched` can be referred to at once; `close` writes its formula. The banners read the first cells."""

    def __init__(self, sheet: Sheet, inputs: Inputs) -> None:
        self.sheet, self.inputs = sheet, inputs
        self.head = sheet.block()
        labels = [
            "The result sheets are valid",
            "Layout",
            "No followed input was edited",
            "The banner, while they are valid",
            "Cycles asked for",
        ]
        self.head.put(4, 0, inputs.model.settings.cycles, "text")
        for row, label in enumerate(labels):
            self.head.put(row, 1, label, "line")
        self.untouched = self.head.cell(2, 0, True)
        self.tests = Listing(sheet, "Comparisons", {"state": "text", "of": "line"})

    def close(self, taken: Collection[str]) -> None:
        self.followed = self.inputs.followed
        for table in self.inputs.model.tables:
            self._watch(table)
        present = {table.name.casefold() for table in self.inputs.model.tables} | {name.casefold() for name in taken}
        for name in (name for name in TABLES if name.casefold() not in present):
            found = call("ISREF", False, call("INDIRECT", None, f"{name}!A1"))
            self._test(f"No sheet {name}", call("NOT", True, found))
        for what, condition in self.inputs.conditions:
            self._test(what, condition)
        self.head.put(0, 0, equal(count_if(self.tests.column("state"), SAME), self.tests.count), "text")
        self.head.put(2, 0, self._untouched(), "text")

    def _test(self, what: str, condition: Formula) -> None:
        state = choice(condition, SAME, "changed")
        self.tests.row(call("IFERROR", state.value, state, "changed"), what)

    def _watch(self, table: Table) -> None:
        if not table.columns:
            self._count(table, f"{table.name}: no table", (0, 0, WATCHED, WATCHED))
            return
        last = table.rows[-1].number if table.rows else table.header
        block, source = self.sheet.block(table.name), self.inputs.blocks[table]
        names = {column: name for name, column in table.columns.items()}
        headers = [c for (r, c), typed in table.cells.items() if r == table.header and isinstance(typed, str)]
        for k, column in enumerate(sorted(headers)):
            bottom = last if column in names else table.header
            for row in range(table.header, bottom + 1):
                if (copy := self._copy(table, row, column)) is not None:
                    block.put(row - table.header, k, copy, "text")
            typed, kept = source.area(table.header, column, bottom, column), block.area(0, k, bottom - table.header, k)
            differing = Formula(0, f'SUMPRODUCT(1-EXACT({typed}&"",{kept}&""))')
            self._test(f"{table.name}: {names.get(column, 'a header')}", equal(differing, 0))
        self._count(table, f"{table.name}: no new column", (table.header, 0, table.header, max(headers) + WATCHED))
        # From the last row, so that a row inserted just below it is inside the range.
        for name, column in table.columns.items():
            free = (table, last, column) in self.followed or (table, last, column) in self.inputs.captions
            self._count(table, f"{table.name}: no new {name}", (last + free, column, MOST_ROWS - 1, column))

    def _copy(self, table: Table, row: int, column: int) -> Any:
        typed = table.cells.get((row, column))
        cell = self.inputs.blocks[table].cell(row, column, "" if typed is None else typed)
        if own := self.followed.get((table, row, column)):
            copy = as_text(cell) if isinstance(cell.value, str) else cell
            return call("IFERROR", cell.value, choice(own.valid, copy, "?"), "?")
        if (table, row, column) in self.inputs.captions:
            return as_text(cell)
        if typed is None or isinstance(typed, str | int | float):
            return typed if typed != "" else None
        return as_text(Formula("", cell.text))  # a date in a note or in the title block

    def _count(self, table: Table, what: str, box: tuple[int, int, int, int]) -> None:
        top, left, bottom, right = box
        within = [typed for (r, c), typed in table.cells.items() if top <= r <= bottom and left <= c <= right]
        count = sum(typed != "" and not (isinstance(typed, Unreadable) and typed.is_empty) for typed in within)
        cells = Area(Place(self.inputs.blocks[table].number, *box), [])
        self._test(what, equal(Formula(count, f"ROWS({cells})*COLUMNS({cells})-COUNTBLANK({cells})", 1), count))

    def _untouched(self) -> Formula:
        listing = Listing(self.sheet, "Followed inputs", {"now": "figure", "as filled": "figure"})
        for own in self.followed.values():
            entry = listing.row(own.number)
            entry.hold("as filled", own.number.value)
        if not listing.count:
            return lifted(True)
        now, then = listing.column("now"), listing.column("as filled")
        return equal(Formula(0, f"SUMPRODUCT(--(ABS({now}-{then})>1E-12*ABS({then})))"), 0)
