"""LibreOffice works the formulas out afresh, and the engine is the judge of what they give."""

import copy
import json
import random
import re

import numpy as np
import pytest
from openpyxl.utils import get_column_letter

import momentdist
from momentdist.workbook.templates import FOLDER
from support.books import banners, differences, filled, records, stored, verdict
from support.models import VALIDATION, beam, load, portal, published
from support.random_models import random_frame, random_special, random_tower

CASES = sorted(path.stem for path in (VALIDATION / "cases").glob("*.json") if "unit-spans" not in path.stem)
# Excel 2016 and LibreOffice have each of these.
FUNCTIONS = """ABS AND CHOOSE COLUMNS COUNT COUNTBLANK COUNTIF EXACT FIND FIXED IF IFERROR INDEX INDIRECT
ISBLANK ISNUMBER ISREF ISTEXT LEFT LEN MATCH MAX MEDIAN MID MIN MINVERSE MMULT NOT NUMBERVALUE OR RIGHT ROWS SQRT
SUM SUMIF SUMPRODUCT TAN TANH"""


def patterned(model, cases=("1", "2")):
    terms = [{"case": cases[0], "factor": 1.35}, {"case": cases[1], "factor": 1.5, "min factor": 0.2}]
    return model | {"combinations": [{"combination": "U", **term} for term in terms]}


def assert_results_are(sheets, model, share, **settings):
    """Every column of Results, the reactions and the envelopes, against a fresh solve."""
    result, flip = momentdist.solve(model, **settings), -1 if settings.get("sign") == "anticlockwise" else 1
    frames = {"Results": result.results_frame(), "Reactions": result.reactions_frame()}
    for name, frame in frames.items():
        rows = records(sheets[name], *frame.columns[:2])
        assert [[row[key] for key in frame.columns[:2]] for row in rows] == frame.iloc[:, :2].values.tolist()
        size = np.abs(
            frame[[key for key in frame.columns[2:] if " at" not in key and key != "deflection"]].values
        ).max()
        for key in (key for key in frame.columns[2:] if " at" not in key):
            expected = frame[key].to_numpy(float) * (flip if key in ("M start", "M end", "m") else 1)
            found = np.array([np.nan if row[key] == "" else row[key] for row in rows])
            if key == "deflection":  # where two are equal and opposite, either may be named
                found, expected, size = np.abs(found), np.abs(expected), 10 * np.nan_to_num(np.abs(expected)).max()
            np.testing.assert_allclose(found, expected, atol=share * size, rtol=0, err_msg=key)
    envelopes = (
        result.envelopes_frame().set_index(["item", "result", "extreme"]).value if "Envelopes" in sheets else None
    )
    for row in records(sheets["Envelopes"], "item", "result") if "Envelopes" in sheets else ():
        expected = [envelopes[row["item"], row["result"], side] for side in ("min", "max")]
        if flip < 0 and row["result"] in ("M start", "M end", "m"):
            expected = [-own for own in reversed(expected)]
        assert [row["least"], row["greatest"]] == pytest.approx(expected, abs=share * envelopes.abs().max())


def assert_recalculates(office, path):
    values = stored(path)
    with office.opened(path) as book:
        assert list(differences(book.recalculated(), values)) == []
    assert (verdict(values), banners(values)) == ("OK: every check passes", {""})
    return values


@pytest.mark.parametrize("name", ["beam", "frame", "tower", "building"])
def test_templates(office, name):
    values = assert_recalculates(office, FOLDER / f"{name}.xlsx")
    assert_results_are(values, json.loads((FOLDER / f"{name}.json").read_text("utf-8")), 1e-9)
    formulas = (
        cell for rows in stored(FOLDER / f"{name}.xlsx", formulas=True).values() for row in rows for cell in row
    )
    text = " ".join(
        getattr(cell, "text", cell) for cell in formulas if str(getattr(cell, "text", cell)).startswith("=")
    )
    assert set(re.findall(r"([A-Z.]+)\(", text)) <= set(FUNCTIONS.split())


@pytest.mark.parametrize("name", CASES)
def test_published_cases(office, name, tmp_path):
    assert_results_are(assert_recalculates(office, filled(published(name), tmp_path)), published(name), 1e-8)


def edited(book, model, seed, stiffness=True):
    """Changes every load, and with `stiffness` an E and an I, in the open workbook and in a copy of its model."""
    rng, model = random.Random(seed), copy.deepcopy(model)
    segmented = {own["member"] for own in model.get("segments", [])}
    k = next(k for k, own in enumerate(model["members"]) if own["member"] not in segmented)
    edits = [("loads", n, key) for n, own in enumerate(model["loads"]) for key in ("value", "value2") if key in own]
    edits += [("members", k, "I"), ("members", len(model["members"]) - 1, "E")] * stiffness
    edits += [
        ("joints", n, key) for n, own in enumerate(model["joints"]) for key in ("ky", "kr") if key in own and stiffness
    ]
    edits += [("combinations", n, "factor") for n in range(len(model.get("combinations", [])))]
    for table, n, key in edits:
        value = model[table][n][key] = model[table][n].get(key, 1) * rng.uniform(0.8, 1.3)
        column = book.values(table.title(), "A1:Z1")[0].index(key)
        book.type(table.title(), f"{get_column_letter(column + 1)}{n + 2}", value)
    return model


LIVE = {
    "cross": (random_frame(1), {"method": "cross"}),
    "cross, in turn": (random_frame(2), {"method": "cross", "order": "sequential", "modified_stiffness": "no"}),
    "cross, largest": (random_frame(3), {"method": "cross", "order": "largest", "sign": "anticlockwise"}),
    "exact": (random_frame(4), {"method": "exact"}),
    "halves": (random_tower(1), {"symmetry": "yes"}),
    "guided": (random_tower(0), {"method": "guided"}),
    "guided, anticlockwise": (random_tower(2), {"method": "guided", "sign": "anticlockwise"}),
    "direct": (random_frame(0, upright=True, storeys=1), {"method": "direct"}),
    "direct, at once": (random_frame(1, upright=True, storeys=1), {"method": "direct", "order": "simultaneous"}),
    "translation": (random_frame(0, upright=True, storeys=2), {"method": "translation"}),
    "translation, at once": (
        random_frame(3, upright=True, storeys=2),
        {"method": "translation", "order": "simultaneous"},
    ),
    "storey-shear": (random_frame(1, upright=True, storeys=2), {"method": "storey-shear", "sign": "anticlockwise"}),
    "storey-shear, largest": (random_frame(2, upright=True, storeys=2), {"method": "storey-shear", "order": "largest"}),
    "relaxation": (random_frame(2, upright=True, storeys=2), {"method": "relaxation"}),
    **{f"special {seed}": (random_special(seed, axial=False), {}) for seed in (0, 1, 2)},
    "patterns": (patterned(random_frame(5, storeys=1, cases=("1", "2"))), {"sign": "anticlockwise"}),
    "code patterns": (
        patterned(random_frame(6, upright=True, storeys=2, bays=2, cases=("1", "2"))),
        {"pattern": "code"},
    ),
}


@pytest.mark.parametrize("name", LIVE)
def test_edits_run_through_to_the_results(office, name, tmp_path):
    model, settings = LIVE[name][0], LIVE[name][1] | {"tolerance": 1e-7}
    path = filled(model, tmp_path, **settings)
    assert_results_are(values := stored(path), model, 1e-8, **settings)
    with office.opened(path) as book:
        assert list(differences(book.recalculated(), values)) == []
        changed = edited(book, model, len(name), stiffness=not name.startswith(("guided", "halves")))
        sheets = book.recalculated()
    assert not verdict(sheets).startswith("Inputs")
    assert_results_are(sheets, changed, 2e-4, **settings)


@pytest.mark.parametrize("seed", range(3))
def test_beam_columns_follow_their_loads(office, seed, tmp_path):
    model = random_special(seed)
    with office.opened(filled(model, tmp_path, tolerance=1e-7)) as book:
        changed = edited(book, model, seed, stiffness=False)
        assert_results_are(book.recalculated(), changed, 1e-4, tolerance=1e-7)


def test_second_order_with_patterns(office, tmp_path):
    loads = [
        load("BC", "udl", 20, case="1"),
        load("BC", "udl", 15, case="2"),
        load("B", "point", 9, case="2", direction="right"),
    ]
    model = patterned(portal(loads, E=2e4, I=0.2))
    values = assert_recalculates(office, filled(model, tmp_path, second_order="yes"))
    assert_results_are(values, model, 1e-6, second_order="yes")
    assert len(records(values["Distribution factors"], "round")) > 1


@pytest.mark.parametrize("name", ["notes-two-span", "wiesinger-lee", "heller-tower", "rhee-4-direct"])
def test_a_load_edited_at_the_default_tolerance(office, name, tmp_path):
    with office.opened(filled(published(name), tmp_path)) as book:
        changed = edited(book, published(name), 1, stiffness=False)
        sheets = book.recalculated()
    assert verdict(sheets) == "OK: every check passes"
    assert_results_are(sheets, changed, 1e-3)


def test_units_are_converted_in_the_formulas(office, tmp_path):
    model = beam([4, 6], "fixed roller pinned", [load("AB", "udl", "5 kN/m"), load("BC", "udl", "2,5")], E="30 GPa")
    model["members"][0]["I"], model["members"][1]["I"] = "90000 cm^4", 0.002
    model["settings"] = {"force unit": "kN", "length unit": "m", "tolerance": 1e-9}
    with office.opened(filled(model, tmp_path)) as book:
        book.type("Loads", "D2", "7.5 kN/m")
        book.type("Loads", "D3", "3,25")
        book.type("Members", "E2", "120000 cm^4")
        model["loads"][0]["value"], model["loads"][1]["value"], model["members"][0]["I"] = 7.5, 3.25, 0.0012
        assert_results_are(sheets := book.recalculated(), model, 1e-6)
        assert banners(sheets) == {""}
        for other in ("7.5 N/m", "7,5 kN/m", 7.5, "1/2 kN/m"):
            book.type("Loads", "D2", other)
            assert verdict(book.recalculated()).startswith("Inputs changed")
