"""Boyaci's tables: balanced moments for fixed-end moments of 1000 on each span, and their sums."""

from collections.abc import Sequence

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import lifted
from momentdist.sheets.cells.functions import Area, area, choice, equal, largest, total
from momentdist.sheets.cells.tables import Across, Cells, Listing, end_columns
from momentdist.sheets.live.arrangements import Arranger
from momentdist.sheets.live.cases import CaseCells
from momentdist.sheets.live.envelopes import EnvelopeCells

ROUND = 1000


class Influence:
    def __init__(self, sheet: Sheet, units: Sequence[CaseCells]) -> None:
        self.sheet, self.geometry = sheet, units[0].cells.geometry
        note = f"Each span's own load is scaled until its larger FEM is {ROUND}. A joint's load is not scaled."
        columns = {"load": "text", "FEM start": "moment", "FEM end": "moment", "scale": "fine"}
        listing = Listing(sheet, "Patterned loads", columns, note)
        self.scales = {unit: self._scale(listing, unit) for unit in units}
        note = "Each row is a whole distribution; its table is on the hidden sheet Working."
        table = Across(sheet, f"Balanced moments for fixed-end moments of {ROUND}", end_columns(self.geometry), note)
        self.balanced = {
            unit: table.row(unit.name, {e: moment / scale for e, moment in unit.moments.items()}, "moment")
            for unit, scale in self.scales.items()
        }

    def _scale(self, listing: Listing, unit: CaseCells) -> Number:
        model = unit.cells.model
        load = model.loads[unit.case.loading.loads[0][0]]
        ends = () if load.on_joint else (unit.exact.fem[2 * model.member_index[load.on] + k] for k in (0, 1))
        row = listing.row(unit.name, *ends)
        size = largest(row.cells[1:])
        return row.hold("scale", choice(equal(size, 0), 1, size / ROUND) if size else 1)

    def write_sums(self, cells: EnvelopeCells) -> None:
        """The envelope then takes its end moments from these totals."""
        arranger, flip = cells.arranger, -1 if self.sheet.book.flipped else 1
        note = "A span adds (factor − min factor) × its scale × its balanced moment. "
        note += (
            "The worst of the code's arrangements is taken." if arranger.groups else "It is loaded where that hurts."
        )
        table = Across(self.sheet, f"Design moments of {cells.envelope.name}", end_columns(self.geometry), note)
        least = {e: total(factor * case.moments[e] for case, factor in cells.base) for e in table.places}
        base = table.row("At min factors", least, "moment", "ruled")
        rows = [self._added(table, unit, swing) for unit, swing in zip(cells.units, cells.swings, strict=True)]
        sums = self._arrangements(table, arranger, {e: arranger.sums([row[e] for row in rows]) for e in base})
        for label, sign in (("Least", -1), ("Greatest", 1)):
            # The cells hold what is shown, and so does the sum over them.
            shown = {e: arranger.worst([flip * row[e] for row in rows], sums[e], sign) for e in base}
            totals = table.row(label, {e: base[e] + flip * shown[e] for e in base}, "moment", "strong ruled")
            cells.take_moments(totals, flip * sign)

    def _added(self, table: Across, unit: CaseCells, swing: Number) -> Cells:
        moments = {e: swing * self.scales[unit] * own for e, own in self.balanced[unit].items()}
        return table.row(f"+ {unit.name}", moments, "moment")

    def _arrangements(self, table: Across, arranger: Arranger, sums: Cells) -> dict[int, list[Area]]:
        """A row for each of the code's arrangements. Returns each end's range of them, case by case."""
        found: dict[int, list[Area]] = {e: [] for e in sums}
        for g, (units, arrangements) in enumerate(arranger.groups):
            labels = enumerate(self._label(arranger.labels, units, loaded) for loaded in arrangements)
            rows = [table.row(label, {e: lifted(sums[e][g][k]) for e in sums}, "moment") for k, label in labels]
            for e, ranges in found.items():
                ranges.append(area(row[e] for row in rows))
        return found

    def _label(self, names: list[str], units: list[int], loaded: list[bool]) -> str:
        own = [names[u] for u, on in zip(units, loaded, strict=True) if on]
        return (
            "All spans" if all(loaded) else "Only " + (", ".join(own[:4]) + ", ..." * (len(own) > 4) or "min factors")
        )
