"""Boyaci's tables: balanced moments for fixed-end moments of 1000 on each span, and their sums."""

from collections.abc import Sequence

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import lifted
from momentdist.sheets.cells.functions import area, choice, equal, largest, total
from momentdist.sheets.cells.tables import Across, Listing, end_columns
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
        ends = list(table.places)
        base = table.row(
            "At min factors", {e: total(f * case.moments[e] for case, f in cells.base) for e in ends}, "moment", "ruled"
        )
        rows = [
            table.row(f"+ {unit.name}", {e: swing * self.scales[unit] * self.balanced[unit][e] for e in ends}, "moment")
            for unit, swing in zip(cells.units, cells.swings, strict=True)
        ]
        effects = {e: [row[e] for row in rows] for e in ends}
        sums = {e: arranger.sums(effects[e]) for e in ends}
        arranged = [
            [
                table.row(
                    self._label(arranger.labels, units, loaded), {e: lifted(sums[e][g][k]) for e in ends}, "moment"
                )
                for k, loaded in enumerate(own)
            ]
            for g, (units, own) in enumerate(arranger.groups)
        ]
        for label, sign in (("Least", -1), ("Greatest", 1)):
            # The cells hold what is shown, and so does the sum over them.
            shown = {
                e: arranger.worst(
                    [flip * own for own in effects[e]], [area(row[e] for row in group) for group in arranged], sign
                )
                for e in ends
            }
            totals = table.row(label, {e: base[e] + flip * shown[e] for e in ends}, "moment", "strong ruled")
            cells.take_moments(totals, flip * sign)

    def _label(self, names: list[str], units: list[int], loaded: list[bool]) -> str:
        own = [names[u] for u, on in zip(units, loaded, strict=True) if on]
        return (
            "All spans" if all(loaded) else "Only " + (", ".join(own[:4]) + ", ..." * (len(own) > 4) or "min factors")
        )
