"""The result sheets of a study, as plain pages of cells for a writer."""

from collections.abc import Collection
from contextlib import suppress

from momentdist.results.study import Study
from momentdist.sheets.calculation import Calculation
from momentdist.sheets.cells.book import MOST_CELLS
from momentdist.sheets.cells.formula import TooLarge
from momentdist.sheets.cells.page import Page
from momentdist.sheets.compact import Compact

# A loading takes at least this many cells for each member end, beyond its tables.
_CELLS_AN_END = 25


def result_pages(study: Study, taken: Collection[str]) -> list[Page]:
    """The model must have been read from sheets. `taken` are the names of the user's own."""
    if _least_cells(study) < MOST_CELLS:
        with suppress(TooLarge):
            return Calculation(study, taken).pages()
    if study.model.settings.tables and 0 < len(study.model.tabled) < len(study.cases):
        with suppress(TooLarge):
            return Compact(study, taken, study.model.tabled).pages()
    return Compact(study, taken).pages()


def _least_cells(study: Study) -> int:
    return sum(
        own.geometry.end_count * _CELLS_AN_END * len(own.loadings) + own.exact.unknowns.shape[1] ** 2
        for own in study.every_analysis
    )
