"""The Envelopes sheet: each design value, with the spans that are loaded to produce it."""

from collections.abc import Callable, Iterator

import numpy as np

from momentdist.algebra import Number
from momentdist.results.envelopes import Envelope, envelope
from momentdist.results.records import PARTS
from momentdist.results.study import Study
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import lifted
from momentdist.sheets.cells.functions import choice, greatest
from momentdist.sheets.cells.tables import Entry, Listing
from momentdist.sheets.live.envelope_values import EnvelopeValues, Extremes

_COLUMNS = {"item": "text", "result": "text", "least": "", "least at": "factor", "loaded for least": "text"}
_COLUMNS |= {"greatest": "", "greatest at": "factor", "loaded for greatest": "text"}
_SHORTFALL = {"true least": "", "true greatest": "", "short by": "force", "code pattern": "word"}
_TURNING = ("M start", "M end", "m")


def _results(cells: EnvelopeValues) -> Iterator[tuple[str, str, Extremes]]:
    model = cells.geometry.model
    for m, member in enumerate(model.members):
        yield from ((member.member, label, cells.moment(2 * m + k)) for k, label in enumerate(PARTS["moment"]))
        yield member.member, "M span", {sign: cells.span(m, sign) for sign in (-1, 1)}
        yield from ((member.member, label, cells.shear(2 * m + k)) for k, label in enumerate(PARTS["shear"]))
    for j, k in np.argwhere(cells.geometry.held | (cells.geometry.springs > 0)).tolist():
        yield model.joints[j].joint, PARTS["reaction"][k], cells.reaction(j, k)


def write_envelope(
    sheet: Sheet, study: Study, cells: EnvelopeValues, make: Callable[[Envelope], EnvelopeValues]
) -> None:
    """`make` lays out the envelope over every arrangement, where `cells` keeps to the code's."""
    true = make(envelope(study, cells.envelope.name, code=False)) if cells.envelope.code else None
    note = "A loaded span has the full factor, any other the min factor. M span is sagging positive."
    if cells.geometry.model.settings.second_order:
        note += " Cases do not add under second order, so the governing arrangements were each solved whole."
    if true:
        note += " Only the code's arrangements are tried; the last columns show where any other is worse."
    listing = Listing(sheet, f"Combination {cells.envelope.name}", _COLUMNS | (_SHORTFALL if true else {}), note)
    sheet.header = listing.block if len(sheet.blocks) == 2 else None  # with one table, its header can repeat
    others = _results(true) if true else None
    for item, label, extremes in _results(cells):
        row = listing.row(item, label, style="ruled" * (label == "V end"))
        values = _put(row, label, extremes, "", cells.style)
        for side, sign in _sides(row, label):
            row.put(f"{side} at", extremes[sign].at, cells.style)
            row.put(f"loaded for {side}", extremes[sign].loaded or None)
        if others:
            worst = _put(row, label, next(others)[2], "true ", cells.style)
            short = row.hold("short by", greatest(worst[1] - values[1], values[-1] - worst[-1], 0))
            row.put("code pattern", choice(lifted(short) > cells.limit, "SHORT", ""))


def _sides(row: Entry, label: str) -> list[tuple[str, int]]:
    """Shown anticlockwise, the greatest clockwise moment is the least."""
    flip = -1 if row.listing.block.book.flipped and label in _TURNING else 1
    return [("least", -flip), ("greatest", flip)]


def _put(row: Entry, label: str, extremes: Extremes, prefix: str, mark: str) -> dict[int, Number]:
    style = f"{'moment' if label in _TURNING else 'force'} {mark}"
    return {sign: row.hold(prefix + side, extremes[sign].value, style) for side, sign in _sides(row, label)}
