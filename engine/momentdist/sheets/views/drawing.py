"""A frame drawn at true proportions on a native scatter chart. Its data lie below the printed pages."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Block, Sheet
from momentdist.sheets.cells.formula import value_of
from momentdist.sheets.cells.page import Chart, Series
from momentdist.structure.geometry import Geometry

WIDTH, LOWEST, TALLEST, TITLE = 860, 250, 760, 30
# A label is a series, and Excel takes 255 of those.
MOST_LABELS = 240
BETWEEN = 3  # rows, from one path to the next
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
        self._corner = _round(left - margin), _round(bottom - margin)
        self.frame = self.lines(
            "members", self.data("Members"), (geometry.xy[list(ends)].tolist() for ends in geometry.joints_of)
        )

    def data(self, title: str) -> Block:
        block = self.sheet.block(f"Chart data: {title}")
        block.printed = False
        return block

    def lines(self, style: str, block: Block, paths: Iterable[Sequence[Point]], column: int = 0) -> Series:
        """One series. An empty row lifts the pen between paths."""
        row = 0
        for path in paths:
            # LibreOffice drops a point that repeats the one before, even across a gap. A lone point comes between.
            lone = [] if style == "hinges" else [(len(path) + 1, self._corner)]
            for k, (x, y) in [*enumerate(path), *lone]:
                block.put(row + k, column, x, "factor")
                block.put(row + k, column + 1, y, "factor")
            row += len(path) + BETWEEN
        return Series(style, *(block.area(0, k, row - BETWEEN - 1, k) for k in (column, column + 1)))

    def labels(
        self, block: Block, labels: Sequence[tuple[Any, Point]], column: int, style: str = "label"
    ) -> list[Series]:
        cells = (
            [block.put(row, column + k, own, "factor" if k < 2 else "line") for k, own in enumerate((*point, text))]
            for row, (text, point) in enumerate(labels)
        )
        return [Series(style, *own) for own in cells]

    def apart(self, labels: Sequence[tuple[Any, Point]]) -> list[tuple[Any, Point]]:
        """Without those that would lie on an earlier one."""
        kept, boxes = [], list[tuple[float, float, float]]()
        for text, point in labels:
            x, y, half = *(value_of(own) / self.pixel for own in point), 3 * len(value_of(text).strip())
            if half and any(abs(x - u) < half + other and abs(y - v) < 11 for u, v, other in boxes):
                continue
            kept.append((text, point))
            boxes += [(x, y, half)] * bool(half)
        return kept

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
