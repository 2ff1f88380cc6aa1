"""The worksheet functions that the sheets use. Excel 2016 and LibreOffice have them all."""

import math
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any, NamedTuple, TypeGuard

from momentdist.algebra import Number
from momentdist.sheets.cells.formula import COMPARISON, Formula, Place, TooLarge, lifted, value_of

MOST_ARGUMENTS = 255


class Area(NamedTuple):
    """A range, and what its filled cells hold."""

    place: Place
    values: list[Any]

    def __str__(self) -> str:
        return str(self.place)

    def cell(self, row: int, column: int) -> Formula:
        """Of a range that is filled throughout."""
        block, top, left, _, right = self.place
        place = Place(block, top + row, left + column, top + row, left + column)
        return Formula(self.values[row * (right - left + 1) + column], str(place), place=place)


def call(name: str, value: Any, *arguments: Any) -> Formula:
    if len(arguments) > MOST_ARGUMENTS:
        raise TooLarge
    texts = (str(own if isinstance(own, Area) else lifted(own)) for own in arguments)
    return Formula(value, f"{name}({','.join(texts)})")


def areas(cells: Iterable[Formula]) -> list[Area]:
    """Cells that follow one another in a row or a column, as ranges. The values are as the cells hold them."""
    runs: list[Area] = []
    for cell in cells:
        assert cell.place, "only a cell has a place"
        value = -cell.value if cell.minus else cell.value
        if runs and _follows(runs[-1].place, cell.place):
            runs[-1].values.append(value)
            runs[-1] = Area(runs[-1].place._replace(bottom=cell.place.top, right=cell.place.left), runs[-1].values)
        else:
            runs.append(Area(cell.place, [value]))
    return runs


def area(cells: Iterable[Formula]) -> Area:
    (only,) = areas(cells)
    return only


def _follows(run: Place, cell: Place) -> bool:
    below = cell.top == run.bottom + 1 and cell.left == run.left == run.right
    beside = cell.left == run.right + 1 and cell.top == run.top == run.bottom
    return run.block == cell.block and (below or beside)


def _is_cell(term: Number) -> TypeGuard[Formula]:
    return isinstance(term, Formula) and term.place is not None


def total(terms: Iterable[Number]) -> Number:
    kept = [term for term in terms if term]
    if len(kept) > 2 and all(_is_cell(term) and term.minus == kept[0].minus for term in kept):
        runs = areas(kept)
        if len(runs) < len(kept):
            return -sum_of(*runs) if kept[0].minus else sum_of(*runs)
    return sum(kept)


def sum_of(*ranges: Area) -> Formula:
    return call("SUM", sum(value for own in ranges for value in own.values), *ranges)


def sum_product(first: Area, second: Area) -> Formula:
    value = sum(a * b for a, b in zip(first.values, second.values, strict=True))
    return call("SUMPRODUCT", value, first, second)


def _values(items: Iterable[Number | Area]) -> list[float]:
    return [value for item in items for value in (item.values if isinstance(item, Area) else [value_of(item)])]


def greatest(*items: Number | Area) -> Formula:
    return call("MAX", max(_values(items), default=0.0), *items)


def least(*items: Number | Area) -> Formula:
    return call("MIN", min(_values(items), default=0.0), *items)


def extreme(sign: int, *items: Number | Area) -> Formula:
    return greatest(*items) if sign > 0 else least(*items)


def gathered(items: Iterable[Number | Area]) -> list[Number | Area]:
    """With the cells among them as ranges, and without the zeros."""
    kept = [item for item in items if item]
    return [*areas(filter(_is_cell, kept)), *(item for item in kept if not _is_cell(item))]


def largest(items: Iterable[Number | Area]) -> Number:
    """The greatest size, whatever its sign."""
    kept = gathered(items)
    ranges = [item for item in kept if isinstance(item, Area)]
    sizes = [abs(item) for item in kept if not isinstance(item, Area)]
    if ranges:
        return greatest(*ranges, -least(*ranges), *sizes)
    return greatest(*sizes) if len(sizes) > 1 else sum(sizes)


def choice(condition: Formula | bool, then: Any, otherwise: Any) -> Any:
    if not isinstance(condition, Formula):
        return then if condition else otherwise
    return call("IF", value_of(then if condition.value else otherwise), condition, then, otherwise)


def every(*conditions: Formula) -> Formula:
    return call("AND", all(map(value_of, conditions)), *conditions)


def equal(first: Any, second: Any) -> Formula:
    return Formula(value_of(first) == value_of(second), f"{lifted(first)}={lifted(second)}", COMPARISON)


def quotient(top: Number, bottom: Number) -> Number:
    """Zero where an edit leaves nothing to divide by."""
    return choice(equal(bottom, 0), 0, top / bottom) if top and bottom else 0


def clamped(value: Number, most: Number) -> Number:
    return call("MEDIAN", min(max(value_of(value), 0.0), value_of(most)), 0, value, most) if value else 0


def sqrt(value: Number) -> Formula:
    return call("SQRT", math.sqrt(value_of(value)), value)


def tan(value: Number) -> Formula:
    return call("TAN", math.tan(value_of(value)), value)


def tanh(value: Number) -> Formula:
    return call("TANH", math.tanh(value_of(value)), value)


def joined(*parts: Formula | str) -> Formula:
    return Formula("".join(map(value_of, parts)), "&".join(str(lifted(part)) for part in parts), COMPARISON)


def fixed(value: Number, decimals: int) -> Formula:
    """A number as text. Unlike TEXT, FIXED needs no format code, and those differ by language."""
    rounded = Decimal(f"{value_of(value):.15g}").quantize(Decimal(10) ** -decimals, ROUND_HALF_UP, Context(prec=400))
    return call("FIXED", f"{rounded or abs(rounded):f}", value, decimals, True)


def count_if(cells: Area, word: str) -> Formula:
    return call("COUNTIF", cells.values.count(word), cells, word)


def picked(cells: Area, number: Formula) -> Formula:
    return call("INDEX", cells.values[int(number.value) - 1], cells, number)


def first_reaching(places: Area, values: Area, peak: Number, sign: int, tie: Number) -> Formula:
    """The least of `places` at which `values` come within `tie` of their peak. Rounding cannot then move it."""
    level = lifted(peak - sign * tie)
    found = min(x for x, value in zip(places.values, values.values, strict=True) if sign * (value - level.value) >= 0)
    return Formula(found, f"SUMPRODUCT(MIN({places}+({values}{'<' if sign > 0 else '>'}{level})*1E+30))")


def first_row_reaching(values: Area, sign: int, tie: Number) -> Formula:
    """The place in a row or a column of the first value that comes within `tie` of their peak."""
    level = lifted(extreme(sign, values) - sign * tie)
    found = next(k for k, value in enumerate(values.values, 1) if sign * (value - level.value) >= 0)
    return Formula(found, f"SUMPRODUCT(MATCH(1,1*({values}{'>=' if sign > 0 else '<='}{level}),0))")


def sum_if(cells: Area, sign: int) -> Formula:
    """The sum of the positive values, or of the negative ones."""
    return call("SUMIF", sum(v for v in cells.values if sign * v > 0), cells, ">0" if sign > 0 else "<0")


def verdict(residual: Number, limit: Number) -> Number:
    return choice(abs(lifted(residual)) <= limit, "OK", "FAIL")
