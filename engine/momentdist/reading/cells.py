"""From what was typed in a row to names, keywords and numbers in the workbook's units."""

from typing import Any

from momentdist.model import Row
from momentdist.reading.numbers import LARGEST, SMALLEST, Numbers
from momentdist.reading.problems import BadValue, Problems
from momentdist.reading.schema import LOAD_TYPES, TABLES, TYPE_WORDS, Column
from momentdist.reading.text import as_name, as_text, key
from momentdist.reading.units import Units
from momentdist.words import did_you_mean, listed

Fields = dict[str, Any]
_REQUIRED = {table: {c.name for c in columns.values() if c.required} for table, columns in TABLES.items()}


def keyword(typed: Any, column: Column) -> str | None:
    words = column.words or {}
    if type(typed) is str and typed in words:
        return words[typed]
    text = as_text(typed)
    if key(text) in words:
        return words[key(text)]
    if not key(text):  # a dash, for "none"
        return None
    raise BadValue(
        f"'{text}' is not a known {column.name}.{did_you_mean(text, column.choices)}"
        f" Type {listed(column.choices, 'or')}."
    )


class RowReader:
    def __init__(self, numbers: Numbers, units: Units, problems: Problems) -> None:
        self.numbers, self.units, self.problems = numbers, units, problems

    def read(self, row: Row) -> tuple[Fields, bool]:
        """The row's filled cells, and whether all of it could be read."""
        columns, fields, whole = TABLES[row.table.name], {}, True
        value: Any
        for name, typed in row.typed.items():
            column = columns[name]
            try:
                if column.dimension is not None:
                    value = self._number(row, column, typed)
                else:
                    value = keyword(typed, column) if column.words else as_name(typed)
            except BadValue as error:
                self.problems.error(row.place(name), str(error))
                whole = False
            else:
                if value is not None:
                    fields[name] = value
        if not _REQUIRED[row.table.name] <= fields.keys():
            self._report_missing(row, fields, whole)
            whole = False
        return fields, whole

    def _report_missing(self, row: Row, fields: Fields, whole: bool) -> None:
        for column in TABLES[row.table.name].values():
            if column.required and column.name not in fields and (whole or column.name not in row.typed):
                self.problems.error(row.place(column.name), f"'{column.name}' is missing. {column.hint}")

    def _number(self, row: Row, column: Column, typed: Any) -> float:
        if type(typed) in (float, int) and -LARGEST <= typed <= LARGEST:
            number, unit = float(typed), ""
        else:
            number, unit = self.numbers.read(typed)
        if unit := unit or row.table.units.get(column.name, ""):
            row.scales[column.name] = self._scale(row, column, unit)
            number *= row.scales[column.name]
        if column.positive and number < SMALLEST:
            raise BadValue(f"{column.name} is {number:g}. It must be greater than zero.")
        return number

    def _scale(self, row: Row, column: Column, unit: str) -> float:
        dimension = column.dimension
        if column.name in ("value", "value2"):
            kind = TYPE_WORDS.get(key(str(row.typed.get("type"))))
            if kind is None:  # the type has an error of its own
                return 1.0
            dimension = LOAD_TYPES[kind].dimension
        assert dimension is not None
        return self.units.factor(unit, dimension)
