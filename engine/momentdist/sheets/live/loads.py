"""What each load does by itself: its fixed-end moments, and the shares that reach the joints."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from momentdist.algebra import Number
from momentdist.members.constants import fixed_end_moments
from momentdist.members.loads import SpanLoad, components
from momentdist.model import Load
from momentdist.sheets.cells.formula import value_of
from momentdist.sheets.cells.tables import Entry, Listing
from momentdist.sheets.live.frame import FrameCells
from momentdist.structure.sway import freedom

_FIRST = {"case": "text", "on": "word", "type": "word"}
_FEM = {"FEM start": "moment", "FEM end": "moment"}
_ON_MEMBERS = _FIRST | {"w": "figure", "w2": "figure", "a": "factor", "b": "factor", "L": "factor"} | _FEM
_ON_MEMBERS |= {"R start": "force", "R end": "force"}
_COEFFICIENTS = _FIRST | {"times": "word", "start": "figure", "end": "figure"}
_MOVEMENTS = _FIRST | {"movement": "figure", "member": "word", "across": "figure", "ψ": "figure"} | _FEM


def _sparse() -> dict[int, Number]:
    return defaultdict(int)


@dataclass
class Effects:
    """As the arrays of `Actions`. `imposed` holds the fixed-end moments of movements."""

    fem: dict[int, Number] = field(default_factory=_sparse)
    imposed: dict[int, Number] = field(default_factory=_sparse)
    across: dict[int, Number] = field(default_factory=_sparse)
    along: dict[int, Number] = field(default_factory=_sparse)
    forces: dict[int, Number] = field(default_factory=_sparse)
    couples: dict[int, Number] = field(default_factory=_sparse)
    moved: dict[int, Number] = field(default_factory=_sparse)
    ground: dict[int, Number] = field(default_factory=_sparse)
    turned: dict[int, Number] = field(default_factory=_sparse)
    chords: dict[int, Number] = field(default_factory=_sparse)


def unit_loads(load: SpanLoad) -> list[tuple[Number, SpanLoad]]:
    """A load as its live sizes, each with the plain load of size 1 that it multiplies."""
    plain = SpanLoad(*map(value_of, load))._replace(w=1.0, w2=0.0)
    return [(load.w, plain), *([(load.w2, plain._replace(w=0.0, w2=1.0))] if load.type == "linear" else [])]


class LoadCells:
    """`effects` and `bending` are by the load's index in the model."""

    def __init__(self, cells: FrameCells, used: list[int]) -> None:
        self.cells, self.geometry, self.model, sheet = cells, cells.geometry, cells.model, cells.sheet
        self._on_members = Listing(
            sheet,
            "Fixed-end moments of each load",
            _ON_MEMBERS,
            "w and w2 are the load's part that acts toward the member's bottom. R is what each end of a simple span"
            " carries. The FEMs are for both ends fixed; an overhang has its moments from statics.",
        )
        note = "The part of a load that acts along its member, from start to end, shared as on a simple span."
        self._lengthwise = Listing(sheet, "Loads along members", _FIRST | {"start": "force", "end": "force"}, note)
        self._coefficients = Listing(sheet, "Fixed-end coefficients, by integration", _COEFFICIENTS)
        note = "The movement of a temperature load is the member's free growth. Sway is held; ψ = across/L."
        self._movements = Listing(sheet, "Fixed-end moments of movements", _MOVEMENTS, note)
        # Settlements that must match for rigid members to follow them cannot be edited one by one.
        self._tied = {-1 - cause for _, causes in cells.frame.sway.conditions for cause in causes}
        self.bending: dict[int, SpanLoad] = {}
        self.effects = {i: self._effects(i, self.model.loads[i]) for i in used}

    def _effects(self, i: int, load: Load) -> Effects:
        effects, live = Effects(), not self.model.settings.second_order and i not in self._tied
        value = self.cells.inputs.number(load.row, "value", load.value, live)
        j = self.model.joint_index.get(load.on, 0)
        if load.type in ("settlement", "rotation", "temperature"):
            self._movement(effects, i, load, value)
        elif not load.on_joint:
            second = load.type in ("linear", "fem") and self.cells.inputs.number(load.row, "value2", load.value2, live)
            self.bending[i] = self._on_member(effects, load, value, second or 0)
        elif load.type == "moment":
            effects.couples[j] = value
        else:
            dof, sense = freedom(load, j)
            effects.forces[dof] = sense * value
        return effects

    def _on_member(self, effects: Effects, load: Load, value: Number, value2: Number) -> SpanLoad:
        m = self.model.member_index[load.on]
        own, entry = self.cells.members[m], self._on_members.row(load.case, load.on, load.type)
        x, y, across = components(load, own.cos, own.sin)
        along = 0 if across == 1 else x * own.cos + y * own.sin
        if load.type == "gradient":
            across = self._curvature(m)
        span = self._span_load(entry, load, own.L, value * across, value2 * across)
        moments = () if self.geometry.overhang[m] else self._fixed_end_moments(load, m, span)
        for e, name, moment in zip((2 * m, 2 * m + 1), _FEM, moments, strict=False):
            effects.fem[e] = entry.put(name, moment)
        lengthwise: tuple[Number, ...] = span._replace(w=value * along, w2=value2 * along).shares()
        if any(lengthwise):
            lengthwise = tuple(self._lengthwise.row(load.case, load.on, load.type, *lengthwise).cells[3:])
        for side, (name, share) in enumerate(zip(("R start", "R end"), span.shares(), strict=True)):
            e, dof = 2 * m + side, 2 * self.cells.joint_of[2 * m + side]
            effects.across[e], effects.along[e] = entry.put(name, share), lengthwise[side]
            effects.forces[dof] = effects.along[e] * own.cos + effects.across[e] * own.sin
            effects.forces[dof + 1] = effects.along[e] * own.sin - effects.across[e] * own.cos
        return span

    def _curvature(self, m: int) -> Number:
        member, number = self.model.members[m], self.cells.inputs.number
        depth = number(member.row, "h", member.h or 1.0, live=member.b is not None and "I" not in member.row.typed)
        return number(member.row, "alpha", member.alpha or 0.0) / depth

    def _span_load(self, entry: Entry, load: Load, L: Number, w: Number, w2: Number) -> SpanLoad:
        plain, number = SpanLoad.of(load, L.value), self.cells.inputs.number
        L, a, b = entry.put("L", L), 0, L
        if load.type not in ("fem", "gradient") and not (plain.whole and load.type in ("udl", "linear")):
            middle = load.type == "triangle" and "a" not in load.row.typed
            a = entry.put("a", L / 2 if middle else number(load.row, "a", load.a))
            if load.type in ("udl", "linear"):
                b = entry.put("b", L if load.b == L.value else number(load.row, "b", load.b))
        second = entry.put("w2", w2) if load.type in ("linear", "fem") else 0
        return SpanLoad(load.type, L, entry.put("w", w), second, a, b, plain.whole)

    def _fixed_end_moments(self, load: Load, m: int, span: SpanLoad) -> tuple[Number, Number]:
        member, own, axial = self.model.members[m], self.cells.members[m], float(self.cells.frame.axial[m])
        if load.type == "gradient" and member.prismatic:
            return -own.E * own.I * span.w, own.E * own.I * span.w
        if load.type == "fem" or (member.prismatic and not axial):
            return span.fixed_end_moments()
        known = {"gradient": ("EI", own.E * own.I), "moment": ("", 1), "point": ("L", span.L)}
        name, multiplier = known.get(load.type, ("L²", span.L**2))
        start = end = 0
        for (size, unit), symbol in zip(unit_loads(span), ("w", "w2"), strict=False):
            entry = self._coefficients.row(load.case, load.on, load.type, f"{symbol} {name}".strip())
            first, last = (moment / value_of(multiplier) for moment in fixed_end_moments(member, axial, unit))
            start += entry.put("start", first, "marked") * size * multiplier
            end += entry.put("end", last, "marked") * size * multiplier
        return start, end

    def _movement(self, effects: Effects, i: int, load: Load, value: Number) -> None:
        geometry, sway, j = self.geometry, self.cells.frame.sway, self.model.joint_index.get(load.on, 0)
        if load.type == "temperature":
            m = self.model.member_index[load.on]
            alpha = self.cells.inputs.number(self.model.members[m].row, "alpha", self.model.members[m].alpha or 0.0)
            value = alpha * value * self.cells.members[m].L
        size = self._movements.row(load.case, load.on, load.type).put("movement", value)
        if load.type == "rotation":
            effects.turned[j] = size
            for e in geometry.ends_at[j]:
                self._turned_support(effects, e, size)
        elif i in sway.imposed:
            moved = np.zeros(2 * geometry.joint_count)
            for dof, share in sway.imposed[i].items() if sway.cause_size[i] else ():
                moved[dof] = share / sway.cause_size[i]
                effects.moved[dof] = moved[dof] * size
            slips = geometry.slip @ moved
            for m in np.flatnonzero(np.abs(slips) > 1e-12).tolist():
                self._turned_chord(effects, m, float(slips[m]), size)
        else:
            dof, sense = freedom(load, j)
            effects.ground[dof] = sense * size

    def _turned_support(self, effects: Effects, e: int, size: Number) -> None:
        cells, geometry = self.cells, self.geometry
        if geometry.is_spring(e):
            entry = self._movements.row(None, None, None, None, "spring")
            effects.imposed[e] = entry.put("FEM start", -cells.fixed_K[e] * size)
        elif geometry.held[cells.joint_of[e], 2]:
            entry, names = self._movements.row(None, None, None, None, geometry.member_name(e)), list(_FEM)
            effects.imposed[e] = entry.put(names[e % 2], cells.true_constants(e)[0] * size)
            effects.imposed[e ^ 1] = entry.put(names[1 - e % 2], cells.true_constants(e ^ 1)[1] * size)

    def _turned_chord(self, effects: Effects, m: int, slip: float, size: Number) -> None:
        entry = self._movements.row(None, None, None, None, self.model.members[m].member, slip * size)
        effects.chords[m] = entry.put("ψ", entry.cells[-1] / self.cells.members[m].L)
        for e, name in zip((2 * m, 2 * m + 1), _FEM, strict=True):
            effects.imposed[e] = entry.put(name, -sum(self.cells.true_constants(e)) * effects.chords[m])
