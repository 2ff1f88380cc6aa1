"""The Audit sheet: the hand table again, with its wrong cells marked, and what each should be."""

import math
from collections.abc import Collection

from momentdist.audit import Audit
from momentdist.sheets.cells.book import Book, Sheet
from momentdist.sheets.cells.finish import finished
from momentdist.sheets.cells.page import Page
from momentdist.sheets.cells.tables import Across, Listing, end_columns
from momentdist.sheets.head import AUDIT, free_names, titled

_FINDINGS = {"cell": "text", "row": "word", "end": "word", "typed": "", "expected": "", "effect": "force", "at": "word"}


def audit_page(audit: Audit, taken: Collection[str]) -> Page:
    decimals = min(6, round(-math.log10(audit.follower.unit)))
    book = Book(free_names(taken, [AUDIT]), False, decimals, math.inf)
    sheet = titled(book, AUDIT, f"Read as {audit.reading.name}. This sheet is not live: audit again after any edit.")
    sheet.block().put(0, 0, audit.verdict, "verdict")
    _marked_table(sheet, audit)
    note = "The effect is the largest change that the slip makes in a final moment."
    listing = Listing(sheet, "Cells that are wrong in themselves", _FINDINGS | {"likely slip": "line indented"}, note)
    for (line, _), own in zip(audit.wrong, audit.findings, strict=True):
        row, style = listing.row(own.cell.rpartition("!")[2], own.row, own.end), _style(line.kind)
        row.hold("typed", own.typed, style)
        row.hold("expected", own.expected, style)
        end = max(own.effect, key=lambda name: abs(own.effect[name]), default=None)
        row.hold("effect", own.effect.get(end or "", 0.0))
        row.put("at", end)
        row.put("likely slip", own.slip)
    return finished([sheet])[0]


def _style(kind: str) -> str:
    return "factor" if kind in ("DF", "COF") else "force"


def _marked_table(sheet: Sheet, audit: Audit) -> None:
    note = "Red: wrong in itself. Grey: worked rightly, from a wrong cell."
    table = Across(sheet, "The hand table", end_columns(audit.follower.geometry, audit.names), note)
    marks = {(line.row, e): "inherited" for line, e in audit.inherited} | {
        (line.row, e): "wrong" for line, e in audit.wrong
    }
    for line in audit.table.lines:
        rule = "total" * (line.kind == "total")
        table.row(line.label or None, {}, "", rule)
        for e in audit.names:
            table.put(e, line.values.get(e), f"{_style(line.kind)} {rule} {marks.get((line.row, e), '')}")
    finals = audit.final_moments
    for label, key in (("Without the slips", "corrected"), ("Converged", "converged")):
        table.row(label, {e: finals[name][key] for e, name in audit.names.items()}, "force")
