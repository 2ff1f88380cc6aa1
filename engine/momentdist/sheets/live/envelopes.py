"""The least and the greatest of each result under a combination, as live formulas."""

from collections.abc import Callable, Mapping

from momentdist.algebra import Number
from momentdist.results.envelopes import SIGNS, Envelope, SecondOrderEnvelope
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import Formula
from momentdist.sheets.cells.functions import area, choice, extreme, first_row_reaching, picked, sum_product, total
from momentdist.sheets.cells.tables import Entry, Listing
from momentdist.sheets.live.arrangements import Arranger
from momentdist.sheets.live.cases import CaseCells, SolutionCells
from momentdist.sheets.live.curves import Piece, piece_at
from momentdist.sheets.live.envelope_values import EnvelopeValues, Extremes, Worst

_PROBES = {"member": "text"} | dict.fromkeys(("probe", "M", "V", "w", "rate", "crest", "s", "x", "peak"), "figure")


class EnvelopeCells(EnvelopeValues):
    style = ""

    def __init__(self, sheet: Sheet, solution: SolutionCells, envelope: Envelope) -> None:
        super().__init__(envelope)
        self.sheet, self.case = sheet, solution.cases[envelope.name]
        self.limit = self.case.checks.moment_limit
        terms = envelope.terms
        least = {name: solution.factor(term, least=True) for name, term in terms.items()} if envelope.units else {}
        self.base = [(solution.cases[name], factor) for name, factor in least.items()] or [(self.case, 1)]
        self.swings = [solution.factor(terms[unit.case]) - least[unit.case] for unit in envelope.units]
        self.units = [solution.units[u] for u in envelope.chosen if solution.units]
        self.arranger = Arranger(sheet, envelope, self.case.tie)
        self._moments: dict[int, Extremes] = {}
        self._spans: dict[tuple[int, int], Worst] = {}

    def unpatterned(self, of: Callable[[CaseCells], Number]) -> Number:
        return total(factor * of(case) for case, factor in self.base)

    def effects(self, of: Callable[[CaseCells], Number]) -> list[Number]:
        return [swing * of(unit) for swing, unit in zip(self.swings, self.units, strict=True)]

    def _extremes(self, of: Callable[[CaseCells], Number]) -> Extremes:
        base, row = self.unpatterned(of), self.arranger.row(self.effects(of))
        return {sign: Worst(base + row.worst(sign), self.arranger.spelt(row.flags(sign))) for sign in SIGNS.values()}

    def moment(self, e: int) -> Extremes:
        if e not in self._moments:
            self._moments[e] = self._extremes(lambda case: case.moments[e])
        return self._moments[e]

    def take_moments(self, totals: Mapping[int, Number], sign: int) -> None:
        """From a table that shows the same sums to the reader."""
        for e in range(2 * self.case.cells.geometry.member_count):
            self.moment(e)[sign] = self.moment(e)[sign]._replace(value=totals[e])

    def shear(self, e: int) -> Extremes:
        return self._extremes(lambda case: case.statics.shears[e])

    def reaction(self, j: int, part: int) -> Extremes:
        return self._extremes(lambda case: case.checks.reactions[j][part])

    def along(self, m: int, a: float, b: float, x: float, shear: bool) -> list[Number]:
        def of(case: CaseCells) -> Number:
            piece = piece_at((case.spans.straight if shear else case.spans.moments)[m].pieces, a, b, origin=x)
            return piece.V + case.statics.leaning(m) if shear else piece.M

        base, row = self.unpatterned(of), self.arranger.row(self.effects(of))
        return self.arranger.hold([base + row.worst(sign) for sign in SIGNS.values()])

    def span(self, m: int, sign: int) -> Worst:
        if (m, sign) not in self._spans:
            self._spans[m, sign] = self._span(m, sign)
        return self._spans[m, sign]

    def _span(self, m: int, sign: int) -> Worst:
        curve = self.case.spans.moments[m]
        if not self.units:
            return Worst(curve.peak(sign), "", curve.place_of(curve.peak(sign), sign, self.case.tie))
        if curve.values is None:  # a straight line has its peak at an end
            start, end = self.moment(2 * m)[sign], self.moment(2 * m + 1)[-sign]
            at_end = sign * (-end.value - start.value) > self.case.tie
            values = zip((-end.value, end.loaded, curve.pieces[0].b), (start.value, start.loaded, 0), strict=True)
            return Worst(*(choice(at_end, *pair) for pair in values))
        search = _Search(self, m, sign)
        near = sum(self.envelope.span_worst(m, sign).near) / 2
        for piece in curve.pieces:
            search.try_piece(piece.a, piece.b, near)
        return search.best()


class _Search:
    """Each probe takes the arrangement that is worst at one point, and finds that arrangement's own peak.

    One probe stands where the peak was at the fill. The last of each piece stands on the best peak so far, and so
    follows it after an edit.
    """

    def __init__(self, cells: EnvelopeCells, m: int, sign: int) -> None:
        self.cells, self.m, self.sign, self.tie = cells, m, sign, cells.case.tie
        self.listing = Listing(cells.sheet, "Search for a span's peak", _PROBES)
        self.flags: list[list[Formula]] = []

    def try_piece(self, a: float, b: float, near: float) -> None:
        cells, first = self.cells, self.listing.count + 1
        own = {case: piece_at(case.spans.moments[self.m].pieces, a, b) for case in [*dict(cells.base), *cells.units]}
        parts = [{case: piece[k] for case, piece in own.items()}.get for k in range(2, 6)]
        base = cells.arranger.hold([*map(cells.unpatterned, parts)])
        self._base = Piece(
            a, b, *(cell if cells.unpatterned(part) else 0 for cell, part in zip(base, parts, strict=True))
        )
        effects = map(cells.effects, parts)
        self._effects = [cells.arranger.hold(part) if any(part) else [] for part in effects]
        for s in (0.0, near - a if a < near < b else (b - a) / 2, b - a):
            self._probe(s)
        peaks = self.listing.column("peak", first)
        self._probe(picked(self.listing.column("s", first), first_row_reaching(peaks, self.sign, self.tie)))

    def _probe(self, s: Number) -> None:
        (a, b), row = self._base[:2], self.listing.row(self.cells.case.cells.model.members[self.m].member)
        s = row.put("probe", s)
        count = len(self.cells.units)
        units = [Piece(a, b, *(part[u] if part else 0 for part in self._effects)) for u in range(count)]
        flags = self.cells.arranger.row([unit.moment(s) for unit in units]).flags(self.sign)
        self.flags.append(flags)
        added = [sum_product(area(flags), area(part)) if part else 0 for part in self._effects]
        parts = (
            row.put(name, own + more)
            for name, own, more in zip(("M", "V", "w", "rate"), self._base[2:], added, strict=True)
        )
        self._peak(row, Piece(a, b, *parts))

    def _peak(self, row: Entry, piece: Piece) -> None:
        sign, length = self.sign, piece.b - piece.a
        crest = row.hold("crest", piece.crest(sign))
        peak = row.hold("peak", extreme(sign, piece.M, piece.moment(crest), piece.moment(length)))
        at_crest = choice(sign * (peak - piece.moment(crest)) <= self.tie, crest, length)
        row.hold("x", piece.a + row.hold("s", choice(sign * (peak - piece.M) <= self.tie, 0, at_crest)))

    def best(self) -> Worst:
        row = self.listing.row("best")
        last = self.listing.count - 1
        peaks, places = self.listing.column("peak", 1, last), self.listing.column("x", 1, last)
        which = row.hold("s", first_row_reaching(peaks, self.sign, self.tie))
        texts = area(
            self.listing.block.put(k, len(_PROBES), self.cells.arranger.spelt(own), "text")
            for k, own in enumerate(self.flags, 1)
        )
        return Worst(extreme(self.sign, peaks), picked(texts, which), picked(places, which))


def envelope_cells(sheet: Sheet, solution: SolutionCells, envelope: Envelope) -> EnvelopeValues:
    if isinstance(envelope, SecondOrderEnvelope):
        return EnvelopeValues(envelope)
    return EnvelopeCells(sheet, solution, envelope)
