"""A sheet that no longer fits its inputs never looks valid."""

import pytest

from momentdist import sheets as result_sheets
from momentdist.workbook.templates import FOLDER
from support.books import STALE, banners, filled, records, run, stored, typed, verdict
from support.models import beam, load, portal, published

EDITS = {
    "a moved joint": ("type", "Joints", "B4", 7.000001),
    "another support": ("type", "Joints", "D2", "pinned"),
    "a support where there was none": ("type", "Joints", "D3", "roller"),
    "a spring": ("type", "Joints", "E3", 500),
    "a renamed member": ("type", "Members", "A2", "ab"),
    "a release": ("type", "Members", "I3", "end"),
    "an I of zero": ("type", "Members", "E3", 0),
    "a negative E": ("type", "Members", "D3", -1),
    "another load type": ("type", "Loads", "C2", "triangle"),
    "a moved load": ("type", "Loads", "F3", 3),
    "a load as text": ("type", "Loads", "D2", "20"),
    "a cleared load": ("type", "Loads", "D2", None),
    "a load in error": ("type", "Loads", "D2", "=1/0"),
    "a new row": ("type", "Loads", "B7", "BC"),
    "a new row, far down": ("type", "Loads", "B5000", "BC"),
    "a first row of an empty table": ("type", "Factors", "A2", "BC"),
    "a new column": ("type", "Joints", "I1", "span"),
    "a unit in a header": ("type", "Members", "E1", "I (cm^4)"),
    "a min factor": ("type", "Combinations", "D2", 1),
    "another setting": ("type", "Settings", "B8", "prevented"),
    "an inserted row": ("rows", "Loads", "insert", 2),
    "a deleted row": ("rows", "Loads", "remove", 2),
    "the last row deleted": ("rows", "Loads", "remove", 5),
    "a deleted sheet": ("remove_sheet", "Combinations"),
    "a new input sheet": ("add_sheet", "Groups"),
    "the guard deleted": ("remove_sheet", "Input check"),
}


FRAME = FOLDER / "frame.xlsx"


def heads(book):
    book.calculate()
    return {name: book.values(name, "A1:B12") for name in book.names()}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_that_the_formulas_cannot_follow(office, edit):
    with office.opened(FRAME) as book:
        getattr(book, EDITS[edit][0])(*EDITS[edit][1:])
        sheets = heads(book)
    assert (banners(sheets), verdict(sheets)) == ({STALE}, STALE)


def test_signing_and_undoing_leave_it_valid(office):
    with office.opened(FRAME) as book:
        book.type("Settings", "B21", "A. Checker")
        book.type("Loads", "M3", "a note, off to the side")
        book.type("Joints", "B4", 8)
        book.type("Joints", "B4", 7)
        sheets = heads(book)
    assert banners(sheets) == {""}
    assert ["Checked by", "A. Checker"] in sheets["Summary"]


def test_a_model_too_large_for_tables_can_be_signed_too(office, tmp_path, monkeypatch):
    monkeypatch.setattr(result_sheets, "MOST_CELLS", 1)
    with office.opened(filled(SYMMETRIC, tmp_path)) as book:
        book.type("Settings", "B21", "A. Checker")
        sheets = heads(book)
    assert banners(sheets) == {""}
    assert ["Checked by", "A. Checker"] in sheets["Summary"]


def test_a_table_that_no_longer_converges_fails(office, tmp_path):
    model = beam([5] * 4, "fixed roller roller roller fixed", [load("AB", "udl", 0), load("DE", "udl", 0)])
    with office.opened(filled(model, tmp_path)) as book:
        book.type("Loads", "D2", 10)
        sheets = book.recalculated()
    assert verdict(sheets).startswith("CHECKS FAIL")
    assert banners(sheets) == {verdict(sheets)}
    failed = {row["what"] for row in records(sheets["Shear check"], "case", "what") if row["check"] == "FAIL"}
    assert failed == {"Convergence: No sway", "Difference from exact"}


def test_an_overwritten_formula_fails_a_check(office):
    with office.opened(FRAME) as book:
        row = next(k for k, own in enumerate(book.values("Distribution"), 1) if own[0] == "Balance 1")
        book.type("Distribution", f"C{row}", 40)
        assert verdict(heads(book)).startswith("CHECKS FAIL")


HEATED = beam([5], "fixed fixed", [load("AB", "temperature", 0), load("AB", "udl", 1)], alpha=1e-5, E=2e8)
SYMMETRIC = portal([load("BC", "udl", 5), load("B", "moment", 2), load("C", "moment", -2)], I=1)


@pytest.mark.parametrize(
    ("model", "settings", "edit"),
    [
        (published("rhee-5-stepped"), {}, ("Members", "E2", 7)),
        (published("rhee-3-beam-column"), {}, ("Members", "D2", 7)),
        (portal([load("BC", "udl", 5)], E=1e4), {"second_order": "yes"}, ("Loads", "D2", 6)),
        (published("heller-tower"), {}, ("Members", "E2", 50)),
        (SYMMETRIC, {"symmetry": "yes"}, ("Loads", "D3", 9)),
        (HEATED, {}, ("Loads", "D2", 30)),
    ],
)
def test_an_edit_that_outdates_a_coefficient_or_a_short_cut(office, model, settings, edit, tmp_path):
    with office.opened(filled(model, tmp_path, **settings)) as book:
        assert banners(heads(book)) == {""}
        book.type(*edit)
        assert banners(heads(book)) == {STALE}


def test_the_shortening_figures_say_when_they_are_out_of_date(office, tmp_path):
    path = filled(portal([load("B", "point", 5, direction="right")], A=0.2), tmp_path)
    assert records(stored(path)["Shear check"], "case", "worst end")[0]["finding"] == "WARNING: above 5%"
    with office.opened(path) as book:
        book.type("Members", "E2", 2)
        assert records(book.recalculated()["Shear check"], "case", "worst end")[0]["finding"] == "OUT OF DATE"


@pytest.mark.parametrize(
    ("values_only", "edit", "flags"),
    [(False, None, ("--cycles", 1)), (False, ("Loads", "D2", "Wind"), ()), (True, ("Loads", "C2", 6), ())],
    ids=["another layout", "another case's name", "values under another load"],
)
def test_a_copy_kept_from_an_earlier_fill(office, tmp_path, monkeypatch, values_only, edit, flags):
    if values_only:
        monkeypatch.setattr(result_sheets, "MOST_CELLS", 1)
    path = typed(beam([4, 6], "fixed roller pinned", [load("AB", "udl", 5, case="S")]), tmp_path / "book.xlsx")
    run("fill", path, "--in-place")
    with office.opened(path) as book:
        book.sheet_property("Results", "Name", "Before")
        if edit:
            book.type(*edit)
        book.save(str(tmp_path / "saved.xlsx"), "Calc MS Excel 2007 XML")
    assert run("fill", tmp_path / "saved.xlsx", "--in-place", *flags).exit_code == 0
    with office.opened(tmp_path / "saved.xlsx") as book:
        sheets = heads(book)
    assert (sheets["Before"][0][0], "Results" in sheets, "Summary (MD)" in sheets) == (STALE, True, False)
