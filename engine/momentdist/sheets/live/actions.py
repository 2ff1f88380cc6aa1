"""One loading on the locked frame: its fixed-end moments, and the load on each sway mode."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from momentdist.algebra import Number, entries
from momentdist.members.loads import SpanLoad
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.functions import total
from momentdist.sheets.cells.tables import Across, Cells, Listing, end_columns, filled
from momentdist.sheets.live.loads import Effects, LoadCells


class ActionCells:
    def __init__(self, sheet: Sheet, loads: LoadCells, factors: Sequence[tuple[int, Number]]) -> None:
        self.sheet, self.cells, self.geometry = sheet, loads.cells, loads.geometry
        self.effects = _summed([(loads.effects[i], factor) for i, factor in factors])
        self.couples, self.forces = self.effects.couples, self.effects.forces
        self.on_members: dict[int, list[SpanLoad]] = defaultdict(list)
        self.unknown = {loads.model.member_index[f.member] for f in loads.model.factors if f.K or f.COF}
        for i, factor in (pair for pair in factors if pair[0] in loads.bending):
            load, m = loads.bending[i], loads.model.member_index[loads.model.loads[i].on]
            if load.type == "fem":
                self.unknown.add(m)
            else:
                self.on_members[m].append(load._replace(w=factor * load.w, w2=factor * load.w2))
        if (self.geometry.cos * self.geometry.sin).any():
            self._list_forces()
        self.fem = self._fixed_end_moments()
        self.work = self._work()

    def _list_forces(self) -> None:
        """Sloping members make these sums long, so they get cells of their own."""
        note = "With each member's loads shared to its ends, as on a simple span."
        listing = Listing(self.sheet, "Loads at the joints", {"joint": "text", "X": "force", "Y": "force"}, note)
        for j, joint in enumerate(self.cells.model.joints):
            if any(forces := (self.forces[2 * j], self.forces[2 * j + 1])):
                self.forces[2 * j], self.forces[2 * j + 1] = listing.row(joint.joint, *forces).cells[1:]

    def _fixed_end_moments(self) -> dict[int, Number]:
        """They need a table of their own only where more than the members' loads goes into them."""
        cells, geometry, loads = self.cells, self.geometry, self.effects.fem
        shed = {e: -loads[e] for e in geometry.table_order if geometry.released[e] and loads[e]}
        overhangs, imposed = self._overhangs(), filled(self.effects.imposed)
        if not (shed or overhangs or imposed):
            return {e: loads[e] for e in geometry.table_order}
        table = Across(self.sheet, "Fixed-end moments", end_columns(geometry))
        loads = table.row("Loads", filled(loads), "moment")
        if shed:
            carried = {e ^ 1: -cells.fixed_COF[e] * loads[e] for e in shed if not geometry.released[e ^ 1]}
            table.row("Released ends", filled(carried | {e: -loads[e] for e in shed}), "moment")
        for label, moments in (("Overhangs", overhangs), ("Movements", imposed)):
            if moments:
                table.row(label, moments, "moment")
        return {e: 0 if geometry.released[e] else fem for e, fem in table.total(0, table.used(), "FEM").items()}

    def _overhangs(self) -> dict[int, Number]:
        forces, couples, found = defaultdict(int, self.forces), defaultdict(int, self.couples), {}
        for tip in self.geometry.tips:
            outer, root = self.cells.joint_of[tip], self.cells.joint_of[tip ^ 1]
            member, sense = self.cells.members[tip // 2], 1 if tip % 2 else -1
            turning = sense * (member.dx * forces[2 * outer + 1] - member.dy * forces[2 * outer])
            found[tip], found[tip ^ 1] = couples[outer], turning - couples[outer]
            for axis in (0, 1):
                forces[2 * root + axis] += forces[2 * outer + axis]
            couples[root] -= found[tip ^ 1]
        return filled(found)

    def _work(self) -> list[Number]:
        cells, effects, sway = self.cells, self.effects, self.cells.frame.sway
        note = "The work of the loads for a movement of 1. A storey carries the loads of all the floors above it."
        listing = Listing(
            self.sheet, "Loads on the sway modes", {"mode": "text", "at its prop": "force", "in all": "force"}, note
        )
        rows = [listing.row(f"Mode {k + 1}") for k in range(sway.count)]
        at_props: list[list[Number]] = [[] for _ in rows]
        for dof, k, share in zip(*(part.tolist() for part in entries(sway.floors)), strict=True):
            pushed = cells.springs.get(dof, 0) * (effects.ground[dof] - effects.moved[dof])
            at_props[k].append(share * (self.forces[dof] + pushed))
        own = [row.put("at its prop", total(terms)) for row, terms in zip(rows, at_props, strict=True)]
        carried: list[list[Number]] = [[] for _ in rows]
        for prop, k in sorted(zip(*(part.tolist() for part in entries(sway.stack)[:2]), strict=True)):
            carried[k].append(own[prop])
        return [row.put("in all", total(carried[k]) - self._leaning(k)) for k, row in enumerate(rows)]

    def _leaning(self, mode: int) -> Number:
        members, chords = self.cells.members, self.effects.chords
        return total(members[m].N * members[m].L * chords[m] * own for m, own in self.cells.chords[mode].items())

    def holding(self, mode: int, moments: Cells) -> Number:
        return -self.cells.chord_work(mode, moments) - self.work[mode]

    def unbalance(self, joint: int, moments: Cells) -> Number:
        return total(moments.get(e, 0) for e in self.geometry.ends_at[joint]) - self.couples[joint]

    @cached_property
    def spring_loads(self) -> list[Number]:
        return [k * (self.effects.ground[dof] - self.effects.moved[dof]) for dof, k in self.cells.springs.items()]


def _summed(parts: list[tuple[Effects, Number]]) -> Effects:
    whole = Effects()
    for name, sums in vars(whole).items():
        terms = defaultdict(list)
        for effects, factor in parts:
            for key, term in getattr(effects, name).items():
                terms[key].append(factor * term)
        sums.update({key: total(own) for key, own in terms.items()})
    return whole
