"""The ribbon's actions. Each takes the workbook and the ribbon's choice, and returns what there is to say."""

import re
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from typing import Any

import xlwings as xw

from momentdist.audit import Audit, hand_table_name
from momentdist.errors import InputError, MomentDistError
from momentdist.model.settings import MOST_CYCLES
from momentdist.reading import load
from momentdist.results.study import Study
from momentdist.sheets import result_pages
from momentdist.sheets.audit import audit_page
from momentdist.sheets.head import AUDIT, CYCLES_SHOWN, GUARD
from momentdist.sheets.views.summary import VERDICTS
from momentdist.words import counted
from momentdist.workbook import templates
from momentdist.workbook.saving import save
from momentdist_addin.build import declarations
from momentdist_addin.reading import model_of_book, read_sheets
from momentdist_addin.writing import our_sheets, quietly, show, write_pages

TITLE = "Moment Distribution"
MOST_LINES = 12


def _study(book: Any, method: str, cycles: int | None = None) -> Study:
    return Study(load(model_of_book(book), method=None if method in ("", "settings") else method, cycles=cycles))


def _write(book: Any, study: Study) -> None:
    replaced = our_sheets(book)
    write_pages(book, result_pages(study, [name for name in book.sheet_names if name not in replaced]), replaced)


def distribute(book: Any, method: str = "") -> str:
    _write(book, study := _study(book, method))
    return "" if study.verdict == "OK" else VERDICTS[study.verdict]


def next_cycle(book: Any, method: str = "") -> str:
    """After a full distribution it begins again, with one balance."""
    guard = next((name for name in our_sheets(book) if name.startswith(GUARD)), None)
    shown = book.sheets[guard].range(CYCLES_SHOWN).value if guard else None
    study = _study(book, method, min(int(shown or 0) + 1, MOST_CYCLES))
    if study.method == "exact":
        return "The method 'exact' has no cycles. Choose another."
    _write(book, study)
    for name in (name for name in our_sheets(book) if re.fullmatch(r"Distribution( \(MD\d*\))?", name)):
        show(book, name)
    return f"The distribution has converged, in {counted(study.model.settings.cycles or 0, 'cycle')}." * study.converged


def check_inputs(book: Any, method: str = "") -> str:
    study = _study(book, method)
    sizes = f"{counted(len(study.model.members), 'member')} and {counted(len(study.model.loads), 'load')}"
    return _lines([f"The inputs are sound: {sizes}.", *study.warnings])


def audit(book: Any, _: str = "") -> str:
    name = hand_table_name(book.sheet_names)
    found = Audit(model_of_book(book), name, read_sheets(book, [name])[name])
    replaced = [own for own in our_sheets(book) if own.startswith(AUDIT)]
    write_pages(book, [audit_page(found, [own for own in book.sheet_names if own not in replaced])], replaced)
    return found.verdict


def clear_results(book: Any, _: str = "") -> str:
    names = our_sheets(book)
    with quietly(book.app):
        for name in names:
            book.sheets[name].delete()
    return "" if names else "This workbook has no result sheets."


def new(book: Any, template: str) -> str:
    folder = next(own for own in (Path.home() / "Documents", Path.home()) if own.is_dir())
    taken = {own.name.casefold() for own in book.app.books}  # Excel opens no two workbooks of one name
    names = (f"{template}{f' {n}' * (n > 1)}.xlsx" for n in count(1))
    path = next(folder / name for name in names if name not in taken and not (folder / name).exists())
    save(path, (templates.FOLDER / f"{template}.xlsx").read_bytes())
    book.app.books.open(path)
    return f"The new workbook is saved as {path}."


def show_help(book: Any, _: str = "") -> str:
    return (
        "Start with New from template; its first sheet is a how-to. Type joints, members and loads, and press"
        " Distribute. Summary gives the verdict.\n\nInsert Function has help on each of "
        + ", ".join(own.name for own in declarations())
        + ".\n\nIf something does not work, run this in a terminal: momentdist addin doctor"
    )


ACTIONS: dict[str, Callable[[Any, str], str]] = {"help": show_help}
ACTIONS |= {own.__name__: own for own in (distribute, next_cycle, check_inputs, audit, clear_results, new)}


def pressed(action: str, choice: str, book: Any = None) -> None:
    book = xw.Book.caller() if book is None else book
    try:
        message = ACTIONS[action](book, choice)
    except InputError as error:
        _select_first(book, error.problems)
        message = _lines(["The inputs were refused, and nothing was changed.", *error.problems])
    except MomentDistError as error:
        message = str(error)
    except Exception as error:  # a traceback is no message
        message = f"Excel could not finish. Is a cell being edited, or the workbook protected?\n\n{error}"
    if message:
        book.app.alert(message, TITLE)


def _lines(lines: Sequence[str]) -> str:
    return "\n\n".join([*lines[:MOST_LINES], *[f"And {len(lines) - MOST_LINES} more."] * (len(lines) > MOST_LINES)])


def _select_first(book: Any, problems: Sequence[str]) -> None:
    places = (re.match(r"([^!]+)!([A-Z]+\d+): ", text) for text in problems)
    if found := next(filter(None, places), None):
        show(book, found[1], found[2])
