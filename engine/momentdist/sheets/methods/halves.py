"""Half tables of a symmetric structure."""

from collections.abc import Callable

from momentdist.algebra import Number
from momentdist.methods.table import Scheme, Table
from momentdist.sheets.cells.tables import Across, Cells, filled
from momentdist.sheets.live.desk import Desk
from momentdist.sheets.live.frame import FrameCells
from momentdist.sheets.methods.hand import HandTable
from momentdist.structure.symmetry import Mirror


class Halves:
    def __init__(self, cells: FrameCells, mirror: Mirror) -> None:
        self.cells, self.mirror, self.twin = cells, mirror, mirror.ends.tolist()
        self._factors: dict[int, tuple[Cells, Cells]] = {}
        for e, twin in enumerate(self.twin):
            if e < twin and cells.geometry.stiff[e]:
                own, other = cells.fixed_K[e], cells.fixed_K[twin]
                cells.inputs.require("Symmetric stiffness", abs(own - other) <= 1e-8 * own)

    def factors(self, table: Across, sign: int, scheme: Scheme, K: Cells, COF: Cells, suffix: str) -> None:
        """A member across the axis has K(1 − C) under symmetric load, and K(1 + C) under antisymmetric load."""
        share = self.mirror.end_share
        crossing = {e for e in scheme.ends if self.twin[e] == self.cells.far[e] and share[e] == 1}
        own = {e: K[e] * (1 + sign * COF[e]) if e in crossing else share[e] * K[e] for e in scheme.ends}
        DF = self.cells.distribution_factors(table, table.row(f"K{suffix}", own, "figure"), scheme.joints, suffix)
        carried = {e: COF[e] if scheme.COF is not None and scheme.COF[e] else 0 for e in scheme.ends}
        self._factors[sign] = DF, table.row(f"COF{suffix}", carried, "factor", "ruled")

    def part(self, moments: Cells, sign: int) -> dict[int, Number]:
        return _part(moments, sign, self.twin, self.mirror.end_share.item)

    def joint_part(self, couples: Cells, sign: int) -> dict[int, Number]:
        return _part(couples, sign, self.mirror.joints.tolist(), self.mirror.joint_share.item)

    def table(self, desk: Desk, name: str, title: str, table: Table, start: Cells, couples: Cells) -> dict[int, Number]:
        """Returns the moments of the whole structure."""
        sign = table.mirror_sign
        note = f"The left half starts from (M {'+' if sign > 0 else '−'} its mirror)/2."
        hand = HandTable(
            desk, self.cells, table, title, f"{note} The right half is {'the same' if sign > 0 else 'opposite'}."
        )
        hand.factors(*self._factors[sign])
        hand.open(self.joint_part(couples, sign))
        hand.rows.row(table.start[0].label, self.part(start, sign), "moment")
        half = hand.distribute(name)
        return {e: half.get(e, 0) + sign * half.get(twin, 0) for e, twin in enumerate(self.twin)}


def _part(values: Cells, sign: int, twins: list[int], share: Callable[[int], float]) -> dict[int, Number]:
    pairs = ((k, values.get(k, 0), values.get(twin, 0)) for k, twin in enumerate(twins) if share(k))
    return filled({k: (own + sign * other) / (2 / share(k)) for k, own, other in pairs})
