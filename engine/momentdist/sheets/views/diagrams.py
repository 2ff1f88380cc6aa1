"""Bending moment, shear and deflected shape on the frame, and their envelopes. They follow the live cells."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from momentdist.algebra import Number
from momentdist.sheets.cells.book import Block
from momentdist.sheets.cells.formula import lifted, value_of
from momentdist.sheets.cells.functions import choice, every, fixed, largest, quotient
from momentdist.sheets.live.cases import CaseCells
from momentdist.sheets.live.curves import Piece
from momentdist.sheets.live.envelope_values import EnvelopeValues
from momentdist.sheets.views.drawing import BETWEEN, MOST_LABELS, Canvas, Point

CHORDS = 12  # along a curved member
Ordinates = list[tuple[float, Number]]  # along one member
Mark = tuple[int, Number, Number, bool]  # member, place, value, and whether the place is fixed


def _samples(pieces: list[Piece], bent: Any) -> Iterator[tuple[Piece, float]]:
    for piece in pieces:
        chords = math.ceil(CHORDS * (piece.b - piece.a) / pieces[-1].b - 1e-9) if bent else 1
        yield from ((piece, float(f"{x:.12g}")) for x in np.linspace(piece.a, piece.b, chords + 1))


def _s(piece: Piece, x: float) -> float:
    return 0.0 if abs(x - piece.a) < 1e-9 * piece.b else float(f"{x - piece.a:.12g}")


class Diagrams:
    def __init__(self, canvas: Canvas) -> None:
        self.canvas, self.geometry = canvas, canvas.geometry
        self.settings = self.geometry.model.settings
        self.members = range(self.geometry.member_count)

    def _title(self, what: str, name: str, moment: bool) -> str:
        force, length = self.settings.force_unit, self.settings.length_unit
        unit = f"{force}·{length}" if moment and force and length else "" if moment else force
        return f"{name}: {what}" + f", {unit}" * bool(unit) + ", on the tension side" * moment

    def draw_case(self, name: str, case: CaseCells) -> None:
        spans, statics, ends = case.spans, case.statics, {m: float(self.geometry.length[m]) for m in self.members}
        moments = [
            [(x, p.moment(_s(p, x))) for p, x in _samples(own.pieces, any(p.w or p.rate for p in own.pieces))]
            for own in spans.moments
        ]
        marks: list[Mark] = []
        for m, curve in enumerate(spans.moments):
            marks += [(m, 0.0, curve.pieces[0].M, True), (m, ends[m], curve.last, True)]
            for sign in (1, -1) if curve.values else ():
                marks.append((m, curve.place_of(curve.peak(sign), sign, case.tie), curve.peak(sign), False))
        self._draw(self._title("bending moment", name, True), "moment", [moments], marks, case.checks.moment_limit)
        shears = [
            [
                (x, p.shear(_s(p, x)) + statics.leaning(m))
                for p, x in _samples(own.pieces, any(p.rate for p in own.pieces))
            ]
            for m, own in enumerate(spans.straight)
        ]
        marks = [
            (m, x, V, True) for m, own in enumerate(shears) for x, V in self._shear_marks(own, spans.straight[m].values)
        ]
        self._draw(self._title("shear", name, False), "shear", [shears], marks, case.checks.force_limit)
        self._draw_shape(name, case)

    def _shear_marks(self, shears: Ordinates, loaded: Any) -> Ordinates:
        return [shears[0], shears[-1]] if loaded else [(shears[-1][0] / 2, shears[0][1])]

    def draw_envelope(self, case: CaseCells, cells: EnvelopeValues) -> None:
        for what, shear in (("moment", False), ("shear", True)):
            curves = case.spans.straight if shear else case.spans.moments
            sampled = [
                [(x, cells.along(m, p.a, p.b, x, shear)) for p, x in _samples(own.pieces, own.values)]
                for m, own in enumerate(curves)
            ]
            sides = [[[(x, pair[k]) for x, pair in own] for own in sampled] for k in (0, 1)]
            marks: list[Mark] = []
            for m, own in enumerate(sampled):
                for x, (low, high) in (own[0], own[-1])[: 2 if curves[m].values or not shear else 1]:
                    marks.append((m, x, choice(lifted(low + high) < 0, low, high), True))
                for sign in (1, -1) if curves[m].values and not shear else ():
                    marks.append((m, cells.span(m, sign).at, cells.span(m, sign).value, False))
            limit = case.checks.force_limit if shear else case.checks.moment_limit
            self._draw(self._title(f"{what} envelope", case.name, not shear), what, sides, marks, limit)

    def _draw(self, title: str, style: str, sides: list[list[Ordinates]], marks: list[Mark], least: Number) -> None:
        """Sagging is drawn toward a member's bottom, and positive shear toward its top."""
        canvas, block = self.canvas, self.canvas.data(title)
        held = [self._held(block, 3 * k, side) for k, side in enumerate(sides)]
        size = largest([least, *(block.area(0, 3 * k, max(block.cells)[0], 3 * k) for k in range(len(sides)))])
        scale = block.put(
            0, 3 * len(sides), quotient(canvas.depth if style == "moment" else -canvas.depth, size), "figure"
        )
        series = []
        for k, side in enumerate(held):
            paths = (
                [
                    canvas.point(m, 0, 0),
                    *(canvas.point(m, x, own * scale) for x, own in own),
                    canvas.point(m, own[-1][0], 0),
                ]
                for m, own in enumerate(side)
            )
            series.append(canvas.lines(style if k == len(held) - 1 else "least", block, paths, 3 * k + 1))
        marks = sorted(marks, key=lambda mark: -round(abs(value_of(mark[2])), self.settings.decimals))[:MOST_LABELS]
        labels = [self._label(block, row, 3 * len(sides) + 1, mark, scale, style) for row, mark in enumerate(marks)]
        canvas.draw(title, [canvas.frame, *series, *canvas.labels(block, canvas.apart(labels), 3 * len(sides) + 3)])

    def _held(self, block: Block, column: int, side: list[Ordinates]) -> list[Ordinates]:
        """Each ordinate goes in the row that its point will have."""
        row, held = 1, []
        for own in side:
            held.append([(x, block.put(row + k, column, value, "force")) for k, (x, value) in enumerate(own)])
            row += len(own) + 2 + BETWEEN
        return held

    def _label(self, block: Block, row: int, column: int, mark: Mark, scale: Number, style: str) -> tuple[Any, Point]:
        """An end's label stands a little way along its member, clear of the others at that joint."""
        m, at, value, at_an_end = mark
        length, pixel, decimals = float(self.geometry.length[m]), self.canvas.pixel, self.settings.decimals
        value, upright = block.put(row, column, value, "force"), abs(float(self.geometry.sin[m]))
        letters = len(f"{abs(value.value):.{decimals}f}") + 1
        shown = abs(value) > 0.5 * 10.0**-decimals
        if at_an_end:
            inset = min(pixel * (10 + 3 * letters * (1 - upright)), length / 4)
            at = round(min(max(at, inset), length - inset), 6)
        else:
            at = block.put(row, column + 1, at, "factor")
            shown = every(shown, at > 0.02 * length, at < 0.98 * length)
        clear = float(f"{pixel * (8 + 2.2 * letters * upright):.4g}")
        offset = value * scale + choice(value * scale < -clear / 1e6, -clear, clear)
        text = choice(shown, fixed(abs(value) if style == "moment" else value, decimals), " ")
        return text, self.canvas.point(m, at, offset)

    def _draw_shape(self, name: str, case: CaseCells) -> None:
        canvas, moved = self.canvas, case.shapes.displacements
        block, curves = canvas.data(f"{name}: deflected shape"), [case.shapes.deflection(m) for m in self.members]
        bent = [
            [(x, p.moment(_s(p, x))) for p, x in _samples(own.pieces, len(own.pieces) < 6)] if own else []
            for own in curves
        ]
        held = self._held(block, 0, bent)
        size = block.put(0, 3, largest([block.area(0, 0, max(block.cells, default=(0, 0))[0], 0)]), "figure")
        scale = block.put(1, 3, quotient(canvas.depth * 0.7, size), "figure")
        paths = [
            [self._moved(m, x, own, moved, scale) for x, own in ordinates]
            for m, ordinates in enumerate(held)
            if ordinates
        ]
        if paths:
            title = f"{name}: deflected shape, magnified" + " (members with given figures are left out)" * (
                None in curves
            )
            canvas.draw(title, [canvas.frame._replace(style="faint"), canvas.lines("shape", block, paths, 1)])

    def _moved(self, m: int, x: float, across: Number, moved: list[list[Number]], scale: Number) -> Point:
        geometry, share = self.geometry, x / float(self.geometry.length[m])
        start, end = (moved[j][0] * geometry.cos[m] + moved[j][1] * geometry.sin[m] for j in geometry.joints_of[m])
        along = start * round(1 - share, 6) + end * round(share, 6)
        return self.canvas.point(m, x + along * scale, across * scale)
