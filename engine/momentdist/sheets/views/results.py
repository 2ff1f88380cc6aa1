"""Results and Reactions: one row a case and member, or a case and joint."""

from collections.abc import Mapping

from momentdist.model import Model
from momentdist.results.records import END_COLUMNS, REACTION_COLUMNS, SPAN_COLUMNS
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.functions import choice
from momentdist.sheets.cells.tables import Entry, Listing
from momentdist.sheets.live.cases import CaseCells

_STYLES = {"case": "text", "member": "text", "joint": "text", "M start": "moment", "M end": "moment", "m": "moment"}
_STYLES |= {"deflection": "figure"} | dict.fromkeys(("M max at", "M min at", "deflection at"), "factor")


def _columns(names: list[str]) -> dict[str, str]:
    return {name: _STYLES.get(name, "force") for name in names}


def results_listing(sheet: Sheet, model: Model, spans: bool = True) -> Listing:
    note = f"End moments are {model.settings.sign} positive. N is tension positive."
    if spans:
        note += (
            " M max and M min are along the member, sagging positive; 'at' is from its start."
            " Deflection is toward the member's bottom."
        )
    listing = Listing(sheet, "", _columns(END_COLUMNS + SPAN_COLUMNS * spans), note)
    sheet.header = listing.block
    return listing


def reactions_listing(sheet: Sheet, model: Model) -> Listing:
    note = f"What the supports and springs give: fx to the right, fy upward, m {model.settings.sign}."
    return Listing(sheet, "", _columns(REACTION_COLUMNS), note)


def write_results(sheet: Sheet, model: Model, cases: Mapping[str, CaseCells]) -> None:
    listing = results_listing(sheet, model)
    for name, case in cases.items():
        for m, member in enumerate(model.members):
            ends = (
                values[e]
                for values in (case.moments, case.statics.shears, case.statics.axial)
                for e in (2 * m, 2 * m + 1)
            )
            row = listing.row(name, member.member, *ends, style="ruled" * (m == len(model.members) - 1))
            for sign, label in ((1, "M max"), (-1, "M min")):
                curve = case.spans.moments[m]
                row.put(f"{label} at", curve.place_of(row.hold(label, curve.peak(sign)), sign, case.tie))
            _deflection(row, case, m)


def _deflection(row: Entry, case: CaseCells, m: int) -> None:
    if (curve := case.shapes.deflection(m)) is not None:
        own = case.cells.members[m]
        tie, high, low = case.tie * own.L**2 / (own.E * own.I), curve.peak(1), curve.peak(-1)
        value = row.hold("deflection", choice(high + low >= -tie, high, low))
        row.put(
            "deflection at", choice(high + low >= -tie, curve.place_of(value, 1, tie), curve.place_of(value, -1, tie))
        )


def write_reactions(sheet: Sheet, model: Model, cases: Mapping[str, CaseCells]) -> None:
    reactions = reactions_listing(sheet, model)
    note = "From the slope-deflection equations: x to the right, y upward, rotation clockwise in radians."
    columns = {"case": "text", "joint": "text", "x": "figure", "y": "figure", "rotation": "figure"}
    movements = Listing(sheet, "Joint movements", columns, note + " They need the true E and I.")
    for name, case in cases.items():
        for j, own in case.checks.reactions.items():
            reactions.row(name, model.joints[j].joint, *own)
        for joint, moved in zip(model.joints, case.shapes.displacements, strict=True):
            if any(moved):
                movements.row(name, joint.joint, *moved)
