"""Which spans to load for the worst effect, chosen live."""

from functools import reduce
from operator import add

from momentdist.algebra import Number
from momentdist.results.envelopes import Envelope
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import Formula, lifted
from momentdist.sheets.cells.functions import (
    Area,
    area,
    call,
    choice,
    extreme,
    first_row_reaching,
    joined,
    sum_if,
    total,
)


class Arranger:
    """Writes a row for each result: every unit's effect on it, the code's arrangements, and what to load."""

    def __init__(self, sheet: Sheet, envelope: Envelope, tie: Number) -> None:
        self.block, self.tie, self.rows = sheet.block(f"Arrangements of {envelope.name}"), tie, 1
        several = len({unit.case for unit in envelope.units}) > 1
        self.labels = [unit.loading.name if several else unit.on for unit in envelope.units]
        self.names = [self.block.put(0, u, label, "header") for u, label in enumerate(self.labels)]
        self.groups = [(units, arrangements.tolist()) for units, arrangements in envelope.patterns.choices]
        self.free = sorted(set(range(len(self.names))) - {u for units, _ in self.groups for u in units})

    def sums(self, effects: list[Number]) -> list[list[Number]]:
        """For each patterned case, what each of the code's arrangements adds."""
        return [
            [total(effects[u] for u, on in zip(units, loaded, strict=True) if on) for loaded in arrangements]
            for units, arrangements in self.groups
        ]

    def worst(self, effects: list[Formula], sums: list[Area], sign: int) -> Number:
        """What the worst arrangement adds, from cells that hold the effects and the sums as they are."""
        if not self.groups:
            return sum_if(area(effects), sign) if effects else 0
        return reduce(add, [extreme(sign, own) for own in sums] + [extreme(sign, effects[u], 0) for u in self.free])

    def row(self, effects: list[Number]) -> "Arranged":
        self.rows += 1
        return Arranged(self, self.rows - 1, effects)

    def hold(self, contents: list[Number]) -> list[Formula]:
        """A plain row of cells."""
        self.rows += 1
        return [self.block.put(self.rows - 1, k, own, "force") for k, own in enumerate(contents)]

    def spelt(self, flags: list[Number]) -> Number:
        """The names of the loaded units."""
        if not flags:
            return ""
        names = joined(
            *(choice(flag > 0, joined(", ", name), "") for flag, name in zip(flags, self.names, strict=True))
        )
        return call("MID", names.value[2:], names, 3, 9999)


class Arranged:
    def __init__(self, arranger: Arranger, row: int, effects: list[Number]) -> None:
        self.arranger, self.row, self.width = arranger, row, 0
        self.effects = self._put(effects)
        self.sums = [area(self._put(own)) for own in arranger.sums(self.effects)]

    def _put(self, contents: list[Number]) -> list[Formula]:
        first, self.width = self.width, self.width + len(contents)
        return [self.arranger.block.put(self.row, k, own, "force") for k, own in enumerate(contents, first)]

    def worst(self, sign: int) -> Number:
        return self.arranger.worst(self.effects, self.sums, sign)

    def flags(self, sign: int) -> list[Formula]:
        """1 for each unit that is loaded."""
        tie = self.arranger.tie
        flags = [choice(lifted(sign * effect) > tie, 1, 0) for effect in self.effects]
        for (units, arrangements), sums in zip(self.arranger.groups, self.sums, strict=True):
            (best,) = self._put([first_row_reaching(sums, sign, tie)])
            for k, u in enumerate(units):
                loaded = [int(own[k]) for own in arrangements]
                flags[u] = call("CHOOSE", loaded[best.value - 1], best, *loaded)
        return self._put(flags)
