"""A frame drawn at true proportions on a native scatter chart. Its data lie below the printed pages."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Block, Sheet
from momentdist.sheets.cells.page import Chart, Series
from momentdist.structure.geometry import Geometry

WIDTH, LOWEST, TALLEST, TITLE = 900, 250, 570, 30
# A label is a series, and Excel takes 255 of those.
MOST_LABELS = 240
Point = tuple[Number, Number]


class Canvas:
    """What all the drawings of one frame share. `depth` is how far the largest ordinate stands from its member."""

    def __init__(self, sheet: Sheet, geometry: Geometry) -> None:
        self.sheet, self.geometry = sheet, geometry
        (left, bottom), (right, top) = geometry.xy.min(axis=0).tolist(), geometry.xy.max(axis=0).tolist()
        flat = top - bottom < 0.05 * geometry.size
        self.depth = _round(
            0.09 * geometry.size if flat else min(0.25 * float(geometry.length.mean()), 0.15 * geometry.size)
        )
        margin = 1.3 * self.depth + 0.03 * geometry.size
        width, height = right - left + 2 * margin, top - bottom + 2 * margin
        pixels = round(min(max(WIDTH * height / width, LOWEST - TITLE), TALLEST - TITLE))
        self.pixel = max(width / WIDTH, height / pixels)
        x, y, across, up = (left + right) / 2, (bottom + top) / 2, self.pixel * WIDTH / 2, self.pixel * pixels / 2
        self.limits, self.size = (x - across, x + across, y - up, y + up), (WIDTH, pixels + TITLE)
        self.frame = self.lines(
            "members", self.data("Members"), (geometry.xy[list(ends)].tolist() for ends in geometry.joints_of)
        )

    def data(self, title: str) -> Block:
        block = self.sheet.block(f"Chart data: {title}")
        block.printed = False
        return block

    def lines(self, style: str, block: Block, paths: Iterable[Sequence[Point]], column: int = 0) -> Series:
        """One series, with an empty row to lift the pen between paths."""
        row = 0
        for path in paths:
            for x, y in path:
                block.put(row, column, x, "factor")
                block.put(row, column + 1, y, "factor")
                row += 1
            row += 1
        return Series(style, *(block.area(0, k, max(row - 2, 0), k) for k in (column, column + 1)))

    def labels(
        self, block: Block, labels: Sequence[tuple[Any, Point]], column: int, style: str = "label"
    ) -> list[Series]:
        cells = (
            [block.put(row, column + k, own, "factor" if k < 2 else "line") for k, own in enumerate((*point, text))]
            for row, (text, point) in enumerate(labels)
        )
        return [Series(style, *own) for own in cells]

    def point(self, m: int, x: Number, offset: Number) -> Point:
        """`x` along a member, and `offset` toward its bottom."""
        geometry = self.geometry
        start_x, start_y = geometry.xy[geometry.joints_of[m][0]].tolist()
        cos, sin = _round(geometry.cos[m]), _round(geometry.sin[m])
        return _round(start_x) + x * cos + offset * sin, _round(start_y) + x * sin - offset * cos

    def draw(self, title: str, series: list[Series]) -> None:
        self.sheet.block().chart = Chart(title, series, self.size, self.limits)


def _round(value: float) -> float:
    return float(f"{value:.8g}") if math.isfinite(value) else 0.0
