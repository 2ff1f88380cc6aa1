"""LibreOffice behind xlwings' public classes. Each method here stands for one call to Excel, and is counted."""

import re
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import xlwings as xw
from openpyxl.utils import get_column_letter, range_boundaries

from momentdist.sheets.cells.page import quoted
from support.office import Document
from support.windows import NOT_AVAILABLE, windows_engine

_TEXT = re.compile(r'("[^"]*")')


def for_office(formula):
    """LibreOffice's API has ; between arguments, and . after a sheet."""
    parts = _TEXT.split(formula)
    parts[::2] = [re.sub(r"('[^']+'|\w+)!", r"$\1.", own).replace(",", ";") for own in parts[::2]]
    return "".join(parts).replace('!A1"', '.A1"')


def _for_excel(formula):
    return re.sub(r"\$('[^']+'|\w+)\.", r"\1!", formula)


class App:
    pid = 1

    def __init__(self, office):
        self.office, self.engine, self.opened, self.alerts = office, windows_engine().impl, [], []
        self.screen_updating, self.calculation, self.display_alerts, self.enable_events = True, "automatic", True, True
        self.calls, self.failing, self.selected = Counter(), None, None
        self.books = Books(self)

    def count(self, call):
        self.calls[call] += 1
        if (call, self.calls[call]) == self.failing:
            raise OSError("Call was rejected by callee.")

    def activate(self, steal_focus=False):
        self.count("activate")

    def calculate(self):
        for book in self.opened:
            book.ask("calculate")

    def alert(self, prompt, *_):
        self.alerts.append(prompt)


class Books:
    def __init__(self, app):
        self.app = app

    def __call__(self, name):
        return {book.name: book for book in self.app.opened}[name]

    def __iter__(self):
        return iter(self.app.opened)

    def open(self, path, *_):
        self.app.opened.append(Book(self.app, path))
        return self.app.opened[-1]


class Book:
    def __init__(self, app, path):
        self.app, self.name, self.fullname = app, Path(path).name, str(path)
        self.document = Document(app.office, app.office.ask("open", str(path), {}))
        self.sheets, self.names = Sheets(self), Names(self)

    def ask(self, call, *arguments):
        self.app.count(call)
        return getattr(self.document, call)(*arguments)

    def activate(self):
        self.app.count("activate")

    def close(self):
        self.app.opened.remove(self)
        self.ask("close")


class Names:
    def __init__(self, book):
        self.book = book

    def snapshot(self):
        found = [
            (f"{quoted(sheet)}!" * bool(sheet) + name, content) for sheet, name, content in self.book.ask("defined")
        ]
        return [(name, SimpleNamespace(name=name, refers_to="=" + _for_excel(content))) for name, content in found]

    def __call__(self, name):
        return dict(self.snapshot())[name]

    def contains(self, name):
        return name in dict(self.snapshot())

    def add(self, name, refers_to):
        self.book.ask("define", name, refers_to[1:])


class Sheets:
    def __init__(self, book):
        self.book = book

    def __len__(self):
        return len(self.book.ask("names"))

    def __iter__(self):
        return (Sheet(self.book, name) for name in self.book.ask("names"))

    def __call__(self, key):
        names = self.book.ask("names")
        return Sheet(self.book, names[key - 1 if isinstance(key, int) else names.index(key)])


class Sheet:
    def __init__(self, book, name):
        self.book, self._name, self.page_setup = book, name, SimpleNamespace(print_area=None)

    def ask(self, call, *arguments):
        return self.book.ask(call, self._name, *arguments)

    def _rename(self, name):
        self.ask("sheet_property", "Name", name)
        self._name = name

    name = property(lambda self: self._name, _rename)
    visible = property(None, lambda self, value: self.ask("sheet_property", "IsVisible", value))
    used_range = property(lambda self: Range(self, 1, 1, *self.ask("used")))
    cells = property(lambda self: Range(self, 1, 1, 1_048_576, 16_384))

    def range(self, first, last=None):
        if isinstance(first, str):
            left, top, right, bottom = range_boundaries(first)
            return Range(self, top, left, bottom, right)
        first, last = (own if isinstance(own, tuple) else (own.row, own.column) for own in (first, last or first))
        return Range(self, *first, *last)

    def copy(self, before, after):
        assert before is None
        place = after.book.document.names().index(after.name) + 1
        after.book.ask("import_sheet", self.book.document.key, self._name, place)

    def delete(self):
        self.ask("remove_sheet")

    def clear(self):
        self.ask("clear")

    def select(self):
        self.book.app.selected = self._name


class Range:
    max_cells_per_read = max_cells_per_write = None
    api = property(lambda self: self)

    def __init__(self, sheet, top, left, bottom, right):
        self.sheet, self.row, self.column, self.shape = sheet, top, left, (bottom - top + 1, right - left + 1)
        self.address = f"{get_column_letter(left)}{top}:{get_column_letter(right)}{bottom}"

    def __len__(self):
        return self.shape[0] * self.shape[1]

    def __call__(self, row, column):
        return Range(self.sheet, *(self.row + row - 1, self.column + column - 1) * 2)

    @property
    def raw_value(self):
        """As through COM: an error is a code, and an empty cell is None."""
        rows = self.sheet.ask("values", self.address)
        rows = [[NOT_AVAILABLE if own == "#N/A" else None if own == "" else own for own in row] for row in rows]
        return rows[0][0] if len(self) == 1 else rows

    def _set_formulas(self, rows):
        typed = [[for_office(own) if str(own).startswith("=") else str(own) for own in row] for row in rows]
        self.sheet.ask("fill", self.address, typed)

    formula = property(
        lambda self: [list(map(_for_excel, row)) for row in self.sheet.ask("formulas", self.address)], _set_formulas
    )
    formula_array = property(None, lambda self, formula: self.sheet.ask("array", self.address, for_office(formula)))

    def _merges(self):
        boxes = (Range(self.sheet, *(own + 1 for own in box)) for box in self.sheet.ask("merges"))
        return [
            own
            for own in boxes
            if -own.shape[0] < own.row - self.row < self.shape[0]
            and -own.shape[1] < own.column - self.column < self.shape[1]
        ]

    @property
    def merge_area(self):
        return next(iter(self._merges()), self)

    @property
    def merge_cells(self):
        return None if self._merges() else False

    def end(self, direction):
        assert direction == "up"
        column = self.sheet.range((1, self.column), (self.sheet.ask("used")[0] + 1, self.column)).raw_value
        return self.sheet.range(
            (max((k for k, (own,) in enumerate(column, 1) if own is not None), default=1), self.column)
        )

    def copy(self, destination):
        onto = destination.api.sheet
        onto.book.ask("paste", self.sheet.book.document.key, self.sheet.name, onto.name)

    def select(self):
        self.sheet.book.app.selected = f"{self.sheet.name}!{self.address.partition(':')[0]}"


@contextmanager
def live_book(office, path):
    """An xlwings Book. `book.impl.document` is the LibreOffice document, and `book.impl.app` has the records."""
    app = App(office)
    try:
        with patch("xlwings.main.apps", SimpleNamespace(active=xw.App(impl=app))):
            yield xw.Book(impl=app.books.open(path))
    finally:
        app.failing = None
        for book in list(app.opened):
            book.close()
