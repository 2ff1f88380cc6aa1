"""References to the input sheets, and a record of which cells the formulas can follow."""

import math
import re
from functools import cached_property
from typing import Any, NamedTuple

from momentdist.algebra import Number
from momentdist.model import Joint, Model, Row, Table
from momentdist.model.settings import TITLE_BLOCK
from momentdist.sheets.cells.book import Block, Book, Sheet
from momentdist.sheets.cells.formula import Formula, value_of
from momentdist.sheets.cells.functions import call, choice, equal, every

_PLAIN = re.compile(r"(-?[0-9]+(?:([.,])[0-9]+)?(?:[eE][+-]?[0-9]+)?)([^{}]*)")
Key = tuple[Table, int, int]


class Followed(NamedTuple):
    """An input that the formulas follow, as long as `valid` holds."""

    number: Formula
    valid: Formula


class Inputs:
    """Every input cell is watched for change, except those in `followed` and `captions`."""

    def __init__(self, book: Book, model: Model, frozen: bool = False) -> None:
        self.model, self.frozen = model, frozen
        self.blocks = {table: Block(Sheet(book, table.sheet or "")) for table in model.tables}
        self.captions: set[Key] = set()
        self.conditions: list[tuple[str, Formula]] = []
        self._live: dict[Key, Followed] = {}
        self._fixed: set[Key] = set()

    @property
    def followed(self) -> dict[Key, Followed]:
        """A cell that anything takes as fixed is not followed, however else it is used."""
        return {key: own for key, own in self._live.items() if key not in self._fixed}

    def number(self, row: Row, field: str, value: float, live: bool = False, positive: bool = False) -> Number:
        """The typed number in the workbook's units. `value` is what the reader made of it."""
        name = row.column(field)
        if name not in row.table.columns:
            return value
        key, typed = (row.table, row.number, row.table.columns[name]), row.typed.get(name)
        cell = self.blocks[row.table].cell(*key[1:], typed)
        if typed is None:
            own = (
                _or_default(cell, value)
                if live and not row.table.units.get(name) and key[1:] not in row.table.cells
                else None
            )
        else:
            own = _from_text(cell) if isinstance(typed, str) else Followed(cell, call("ISNUMBER", True, cell))
        number = own and own.number * row.scales.get(name, 1)
        if not own or not math.isclose(value_of(number), value, rel_tol=1e-12):
            self._fixed.add(key)
            return value
        if live and not self.frozen:
            self._live[key] = own._replace(valid=every(own.valid, own.number > 0) if positive else own.valid)
        else:
            self._fixed.add(key)
        return number

    def text(self, row: Row, field: str) -> Formula:
        typed = row.typed.get(field, "")
        shown = typed if isinstance(typed, str) else f"{typed:.15g}"
        return self.blocks[row.table].cell(row.number, row.table.columns[field], shown)

    def title_block(self) -> dict[str, Any]:
        """Its lines can be filled in or signed at any time."""
        return {setting: self._caption(setting) for setting in TITLE_BLOCK}

    def _caption(self, setting: str) -> Any:
        row, text = self.model.settings.rows.get(setting), getattr(self.model.settings, setting.replace(" ", "_"))
        if row is None or not isinstance(row.typed.get("value", ""), str):
            return text
        self.captions.add((row.table, row.number, row.table.columns["value"]))
        return as_text(self.text(row, "value"))

    def require(self, what: str, condition: Formula) -> None:
        """Something that the layout rests on, and that an edit of a followed cell could undo."""
        self.conditions.append((what, condition))

    @cached_property
    def coordinates(self) -> dict[str, tuple[list[Number], list[Number]]]:
        """Each joint's x and y as the terms that add up to them, so that a span can stand alone."""
        found: dict[str, tuple[list[Number], list[Number]]] = {}
        before: list[Number] = []
        for joint in self.model.joints:
            if joint.row.table.name == "Grid":
                found[joint.joint] = self._on_grid(joint, "x", "bay width"), self._on_grid(joint, "y", "storey height")
                continue
            if "span" in joint.row.typed:
                before = [*before, self.number(joint.row, "span", joint.x - sum(map(value_of, before)))]
            else:
                before = [self.number(joint.row, "x", joint.x)]
            found[joint.joint] = before, [self.number(joint.row, "y", joint.y)]
        return found

    def _on_grid(self, joint: Joint, axis: str, column: str) -> list[Number]:
        distance = getattr(joint, axis)
        lines = sorted({getattr(own, axis) for own in self.model.joints if own.row.table.name == "Grid"})
        rows = [row for table in self.model.tables if table.name == "Grid" for row in table.rows if column in row.typed]
        if len(lines) != len(rows) + 1:  # a whole line of the grid is replaced on Joints
            return [distance]
        return [self.number(rows[k], column, lines[k + 1] - lines[k]) for k in range(lines.index(distance))]

    def apart(self, start: str, end: str, axis: int) -> Number:
        first, last = self.coordinates[start][axis], self.coordinates[end][axis]
        shared = 0
        while shared < min(len(first), len(last)) and str(first[shared]) == str(last[shared]):
            shared += 1
        return sum(last[shared:]) - sum(first[shared:])


def as_text(cell: Formula) -> Formula:
    return Formula(cell.value, f'{cell}&""', 0)


def _or_default(cell: Formula, default: float) -> Followed:
    blank = call("ISBLANK", True, cell)
    return Followed(choice(blank, default, cell), call("OR", True, blank, call("ISNUMBER", False, cell)))


def _from_text(cell: Formula) -> Followed | None:
    """A number typed as text is followed while it keeps its decimal mark and its unit."""
    match = _PLAIN.fullmatch(cell.value)
    if not match:
        return None
    size, mark, unit = len(match[3]), match[2] or ".", match[3]
    figures = call("LEFT", match[1], cell, call("LEN", len(cell.value), cell) - size) if unit else cell
    # The grouping mark is one that nobody types, so that 1,5 is never read as 15.
    number = call("NUMBERVALUE", float(match[1].replace(",", ".")), figures, mark, "|")
    same_unit = call("EXACT", True, call("RIGHT", unit, cell, size), unit)
    no_date = equal(call("COUNT", 0, call("FIND", 0, "/", figures)), 0)
    return Followed(number, every(call("ISTEXT", True, cell), same_unit, no_date, call("ISNUMBER", True, number)))
