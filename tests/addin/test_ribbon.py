import shutil
from pathlib import Path

import openpyxl
import pytest
import xlwings

from momentdist.workbook.templates import FOLDER
from momentdist_addin import ribbon
from support import live
from support.books import STALE, across, banners, differences, end_moments, run, stored, typed, verdict
from support.live import live_book
from support.models import beam, building, load, portal

PORTAL = portal([load("BC", "udl", 5), load("B", "point", 10, direction="right")], I=2)


def press(book, action, choice=""):
    """Returns the message, if there was one."""
    alerts = book.impl.app.alerts
    alerts.clear()
    ribbon.pressed(action, choice, book)
    return "".join(alerts)


def settings(app):
    return app.screen_updating, app.calculation, app.display_alerts, app.enable_events


@pytest.mark.parametrize("template", ["frame", "tower"])
def test_distribute_gives_the_cells_and_charts_of_fill(template, office, tmp_path):
    path = shutil.copy(FOLDER / f"{template}.xlsx", tmp_path)
    with live_book(office, path) as book:
        document = book.impl.document
        document.type("Loads", "D2", 31.5)
        document.type("Loads", "H2", "up")  # unsaved, and more than the formulas can follow
        document.save(str(tmp_path / "edited.xlsx"), "Calc MS Excel 2007 XML")
        assert press(book, "distribute") == ""
        found, charts = document.recalculated(), document.chart_ranges("Diagrams")
        assert settings(book.impl.app) == (True, "automatic", True, True)
        assert not document.sheet_property("Working", "IsVisible")
    assert run("fill", tmp_path / "edited.xlsx").exit_code == 0
    expected = stored(tmp_path / "edited-filled.xlsx")
    assert list(found) == list(expected)
    assert list(differences(found, expected)) == []
    with office.opened(tmp_path / "edited-filled.xlsx") as filled:
        assert len(charts) == len(filled.chart_ranges("Diagrams")) > 3


def test_what_distribute_writes_is_live(office, tmp_path):
    with live_book(office, typed(PORTAL, tmp_path / "plain.xlsx")) as book:
        press(book, "distribute", "cross")
        document = book.impl.document
        before = end_moments(document.recalculated())["1", "AB"]
        document.type("Loads", "C2", 10)
        document.type("Loads", "C3", 20)
        assert end_moments(document.recalculated())["1", "AB"] == pytest.approx([2 * own for own in before])
        document.type("Joints", "B3", 1)
        assert banners(document.recalculated()) == {STALE}


def test_calls_to_excel_do_not_grow_with_the_cells(office, tmp_path):
    calls = []
    for storeys in (1, 4):
        with live_book(office, typed(building(2, storeys), tmp_path / f"{storeys}.xlsx")) as book:
            assert press(book, "distribute", "storey-shear") == ""
            calls.append(book.impl.app.calls)
    assert calls[0] == calls[1]
    assert calls[1]["fill"] == 10  # one a sheet
    assert calls[1].total() < 250


def test_refused_inputs_leave_the_results_and_select_the_cell(office, tmp_path):
    with live_book(office, shutil.copy(FOLDER / "beam.xlsx", tmp_path)) as book:
        document = book.impl.document
        assert press(book, "check_inputs") == "The inputs are sound: 3 members and 4 loads."
        document.type("Members", "E3", "=NA()")
        document.type("Loads", "C2", "udll")
        before = document.recalculated()
        for action in ("check_inputs", "distribute"):
            message = press(book, action)
            assert "Members!E3: holds the error #N/A" in message
            assert "Loads!C2: 'udll' is not a known type" in message
            assert book.impl.app.selected in ("Members!E3", "Loads!C2")
        assert document.recalculated() == before


@pytest.mark.parametrize("failing", [("import_sheet", 3), ("fill", 2)])
def test_an_error_in_excel_restores_its_settings(failing, office, tmp_path):
    with live_book(office, shutil.copy(FOLDER / "beam.xlsx", tmp_path)) as book:
        app, before = book.impl.app, book.sheet_names
        app.failing = failing
        assert press(book, "distribute").startswith("Excel could not finish.")
        assert (settings(app), len(app.opened), book.sheet_names) == ((True, "automatic", True, True), 1, before)
        assert book.impl.document.values("Summary", "A1") == [["" if failing[0] == "import_sheet" else STALE]]


def test_next_cycle_adds_one_balance(office, tmp_path):
    with live_book(office, shutil.copy(FOLDER / "beam.xlsx", tmp_path)) as book:
        for cycle in (1, 2):
            assert press(book, "next_cycle") == ""
            sheets = book.impl.document.recalculated()
            assert [label for label in across(sheets["Distribution"], "No sway") if "Balance" in label][
                -1
            ] == f"Balance {cycle}"
            assert verdict(sheets).startswith("NOT CONVERGED")
        assert "no cycles" in press(book, "next_cycle", "exact")


def test_the_users_sheets_text_and_references_are_kept(office, tmp_path):
    model = beam([4, 6], "fixed roller pinned", [load("AB", "udl", 5, case="=1+1")]) | {"settings": {"title": "'007"}}
    workbook = openpyxl.load_workbook(path := typed(model, tmp_path / "own.xlsx"))
    workbook["Loads"]["D2"].data_type = "s"
    workbook.create_sheet("Summary")["A1"] = "mine"
    workbook.save(path)
    with live_book(office, path) as book:
        document = book.impl.document
        press(book, "distribute")
        document.type("Summary", "A2", "=$'Shear check'.A2")
        assert press(book, "distribute") == ""
        sheets = document.recalculated()
        assert sheets["Summary"] == [["mine"], ["Shear check"]]
        assert ["Title", "'007"] in [row[:2] for row in sheets["Summary (MD)"]]
        assert ("=1+1", "AB") in end_moments(sheets)
        assert press(book, "clear_results") == ""
        assert book.sheet_names == ["Joints", "Members", "Loads", "Settings", "Summary"]


def test_an_untidy_workbook_reads_as_in_fill(office, tmp_path):
    workbook = openpyxl.load_workbook(path := typed(PORTAL, tmp_path / "untidy.xlsx"))
    workbook["Loads"].insert_rows(1, 2)
    workbook["Loads"]["A1"], workbook["Loads"]["C4"], workbook["Members"].title = "Loads on it", "5,0", " MEMBERS"
    workbook["Loads"].merge_cells("A1:C1")
    workbook["Joints"]["A6000"] = "Note: all in metres"
    workbook.save(path)
    run("fill", path)
    with live_book(office, path) as book:
        assert press(book, "distribute") == ""
        results = {
            name: rows
            for name, rows in stored(tmp_path / "untidy-filled.xlsx").items()
            if name in ("Summary", "Results")
        }
        assert list(differences(book.impl.document.recalculated(), results)) == []
    workbook["Loads"].merge_cells("D5:D6")
    workbook["Loads"]["A6"], workbook["Loads"]["B6"], workbook["Loads"]["C6"] = "C", "point", 1
    workbook.save(path)
    with live_book(office, path) as book:
        assert "Loads!D6: the cell is merged" in press(book, "check_inputs")


def test_audit_new_and_help(office, tmp_path, monkeypatch):
    monkeypatch.setattr("pathlib.Path.home", lambda: tmp_path)
    model = beam([6, 6], "fixed roller fixed", [load("AB", "udl", 10)])
    with live_book(office, typed(model, tmp_path / "beam.xlsx")) as book:
        document = book.impl.document
        assert "no sheet 'Hand table'" in press(book, "audit")
        document.add_sheet("Hand table")
        document.fill(
            "Hand table", "A1:C4", [["", "BA", "BC"], ["DF", "0.5", "0.5"], ["FEM", "30", ""], ["Bal", "-15", "15"]]
        )
        for _ in range(2):
            assert press(book, "audit").startswith("1 cell wrong")
        assert book.sheet_names[-2:] == ["Hand table", "Audit"]
        assert press(book, "new", "beam").endswith("beam 2.xlsx.")
        assert (tmp_path / "beam 2.xlsx").read_bytes() == (FOLDER / "beam.xlsx").read_bytes()
        assert "MD_FEM" in press(book, "help")


@pytest.mark.parametrize("name", ["App", "Books", "Book", "Sheets", "Sheet", "Range", "Names"])
def test_the_stand_in_offers_only_what_xlwings_has_on_windows_and_macos(name):
    """So the ribbon, which runs on it, uses nothing else."""
    ours = {own for own in vars(getattr(live, name)) if not own.startswith(("_", "max_cells"))} - {
        "ask",
        "count",
        "pid",
        "snapshot",
    }
    if name == "App":
        ours |= {"screen_updating", "calculation", "display_alerts", "enable_events"}
    for module in ("_xlwindows.py", "_xlmac.py"):
        source = Path(xlwings.__file__).with_name(module).read_text("utf-8")
        body = source.partition(f"\nclass {name}(")[2].partition("\nclass ")[0]
        assert {own for own in ours if f"def {own}(" not in body} == set()
