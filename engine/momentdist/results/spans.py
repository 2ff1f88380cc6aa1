"""Moment, shear and deflection along the members of one case."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np

from momentdist.algebra import Array
from momentdist.members.constants import bending_load
from momentdist.members.flexure import Flexure, Shapes, distinct
from momentdist.members.loads import DISTRIBUTED, SpanLoad
from momentdist.model import Member
from momentdist.results.analysis import Case
from momentdist.results.cubics import Curve

# Where the true curve is no cubic, this many cubic pieces follow it to within about 1 part in 20,000.
FINE = 8


def load_stations(member: Member, loads: list[SpanLoad]) -> Array:
    return distinct((x for load in loads for x in load.breaks()), member.length)


def fine_stations(member: Member, axial: float, loads: list[SpanLoad]) -> Array:
    places = [member.hinge or 0.0, *load_stations(member, loads), *(x for s in member.segments for x in (s.a, s.b))]
    stations = distinct(places, member.length)
    curved = axial or any(s.I2 for s in member.segments) or any(load.type in DISTRIBUTED for load in loads)
    kl = member.length * math.sqrt(abs(axial) / (member.E * member.I))
    count = min(64, max(FINE, 4 * kl)) if curved else 1
    pieces = [np.linspace(a, b, math.ceil(count * (b - a) / member.length - 1e-9) + 1) for a, b in pairwise(stations)]
    return distinct(np.concatenate(pieces), member.length)


def by_rotation(member: Member, axial: float) -> tuple[bool, bool]:
    """The ends whose rotation, and not their moment, must be known to fix the member's shape.

    Moments say nothing of a hinge's kink, nor of a strut's bow at its Euler load.
    """
    start, end = ((bool(axial) or member.hinge is not None) and not free for free in member.released)
    return start, end


class Spans:
    """Joint rotations and sways here are those of the slope-deflection equations."""

    def __init__(self, case: Case) -> None:
        self.case, self.number = case, case.number
        self.analysis = analysis = case.analysis
        self.geometry, self.members, self.axial = (analysis.geometry, analysis.model.members, analysis.frame.axial)
        self.loads: list[list[SpanLoad]] = [[] for _ in self.members]
        # A member known only by given figures has no shape that could be drawn.
        self.unknown = {analysis.model.member_index[f.member] for f in analysis.model.factors if f.K or f.COF}
        for i, factor in case.loading.loads:
            load = analysis.model.loads[i]
            if not load.on_joint and load.type != "temperature":
                m = analysis.model.member_index[load.on]
                own = bending_load(load, self.members[m], self.geometry.cos[m], self.geometry.sin[m])
                if load.type == "fem":
                    self.unknown.add(m)
                else:
                    self.loads[m].append(own._replace(w=own.w * factor, w2=own.w2 * factor))
        self._bows: dict[tuple[int, bytes], tuple[Array, Array]] = {}

    def stations(self, m: int, fine: bool = False) -> Array:
        if fine or self.axial[m]:
            return fine_stations(self.members[m], self.axial[m], self.loads[m])
        return load_stations(self.members[m], self.loads[m])

    def moment(self, m: int, stations: Array | None = None) -> Curve:
        """Sagging positive."""
        stations = self.stations(m) if stations is None else stations
        moment, shear = self._static(m, stations)
        if self.axial[m]:
            bow, slope = self.bow(m, stations)
            moment, shear = moment - self.axial[m] * bow, shear - self.axial[m] * slope
        return Curve.through(stations, moment, shear)

    def shear(self, m: int, x: Array) -> Array:
        """Across the member's original line; at a point load, just beyond it (and at the end, just before)."""
        length = self.members[m].length
        inside = np.clip(x + 1e-10 * length, 0, length * (1 - 1e-10))
        simple = sum((load.free_bending(x, inside)[1] for load in self.loads[m]), 0 * x)
        return np.asarray(simple + self.analysis.statics.correction[self.number, m])

    def _static(self, m: int, stations: Array) -> tuple[Array, Array]:
        x = np.stack([stations[:-1], stations[1:]], axis=1)
        (start, end), length = self.case.end_moments[m], self.members[m].length
        moment, shear = start - (start + end) * x / length, np.full(x.shape, -(start + end) / length)
        for load in self.loads[m]:
            own = load.free_bending(x, x.mean(axis=1, keepdims=True))
            moment, shear = moment + own[0], shear + own[1]
        return moment, shear

    def bow(self, m: int, stations: Array) -> tuple[Array, Array]:
        """Deflection and slope from the chord, at both ends of each piece."""
        if (key := (m, stations.tobytes())) not in self._bows:
            turned = by_rotation(self.members[m], self.axial[m])
            shapes: Shapes = Flexure(self.members[m], self.axial[m], self.loads[m], stations).solve(turned, stations)
            ends = self.case.end_moments[m]
            if any(turned):
                joints = list(self.geometry.joints_of[m])
                ends = np.where(turned, self.analysis.exact.rotations[self.number, joints] - self._chords[m], ends)
            causes = np.concatenate([ends, np.ones(len(self.loads[m]))])
            self._bows[key] = shapes.deflection @ causes, shapes.slope @ causes
        return self._bows[key]

    @cached_property
    def _swayed(self) -> Array:
        analysis = self.analysis
        own = analysis.frame.sway.movements(analysis.exact.sways[[self.number]])[0]
        return np.asarray(own + analysis.actions.moved[self.number])

    @cached_property
    def _chords(self) -> Array:
        return np.asarray(self.geometry.slip @ self._swayed / self.geometry.length)

    @cached_property
    def displacements(self) -> Array:
        """Each joint's movement along x and y, and its rotation. An overhang turns with its root, and bends."""
        geometry, carried = self.geometry, np.zeros((self.geometry.joint_count, 2))
        rotations = self.analysis.exact.rotations[self.number].copy()
        for tip in reversed(geometry.tips):
            m, outer, root = tip // 2, geometry.joint_of[tip], geometry.joint_of[tip ^ 1]
            slope = self.bow(m, self.stations(m, fine=True))[1]
            slopes = slope[0, 0], slope[-1, 1]
            chord = rotations[root] - slopes[1 - tip % 2]
            rotations[outer] = chord + slopes[tip % 2]
            x, y = geometry.xy[outer] - geometry.xy[root]
            carried[outer] = carried[root] + chord * np.array([y, -x])
        return np.column_stack([self._swayed.reshape(-1, 2) + carried, rotations])

    def deflection(self, m: int) -> Curve | None:
        """Toward the member's bottom, with its joints' movements."""
        if m in self.unknown:
            return None
        geometry, stations = self.geometry, self.stations(m, fine=True)
        start, end = self.displacements[list(geometry.joints_of[m]), :2] @ (geometry.sin[m], -geometry.cos[m])
        chord = (end - start) / geometry.length[m]
        bow, slope = self.bow(m, stations)
        x = np.stack([stations[:-1], stations[1:]], axis=1)
        return Curve.through(stations, start + chord * x + bow, chord + slope)
