"""What the method leaves out by taking members as rigid along their length."""

import numpy as np

from momentdist.algebra import Array, peak
from momentdist.methods.exact import Exact
from momentdist.results.analysis import Analysis
from momentdist.structure.actions import Actions
from momentdist.structure.frame import Frame
from momentdist.structure.sway import Sway

WARN_ABOVE = 0.05


def shortened_moments(analysis: Analysis) -> Array | None:
    """End moments when the members that have an area stretch. None where none has."""
    geometry, algebra = analysis.geometry, analysis.geometry.algebra
    stiffness = np.array([m.E * (m.A or 0.0) / m.length for m in analysis.model.members]) * ~geometry.overhang
    if not stiffness.any():
        return None
    sway = Sway(geometry, stretchy=set(np.flatnonzero(stiffness).tolist()))
    sway.stack = algebra.diagonal(np.ones(sway.count))  # no one reads these modes, so they need not be storeys
    actions = Actions(Frame(sway, analysis.frame.axial), analysis.loadings)
    strain = (geometry.stretch @ actions.moved.T).T - _free_growth(analysis)
    stretch = geometry.stretch @ sway.floors
    whole = algebra.beside(algebra.of([], (geometry.member_count, len(geometry.turning))), stretch)
    extra = whole.T @ algebra.diagonal(stiffness) @ whole, -(stretch.T @ (stiffness * strain).T).T
    return Exact(actions, extra).moments


def _free_growth(analysis: Analysis) -> Array:
    model = analysis.model
    growth = np.zeros((len(analysis.loadings), len(model.members)))
    for case, loading in enumerate(analysis.loadings):
        for i, factor in loading.loads:
            if (load := model.loads[i]).type == "temperature":
                growth[case, model.member_index[load.on]] += factor * load.value * analysis.frame.sway.cause_size[i]
    return growth


def shortening_share(analysis: Analysis, shortened: Array) -> Array:
    """For each loading, the largest change in an end moment as a share of the largest end moment."""
    rigid = analysis.exact.moments
    floor = 1e-6 * analysis.actions.scales(rigid)[0]
    largest = np.where(peak(rigid) > floor, peak(rigid), np.maximum(peak(shortened), 1e3 * floor))
    return np.asarray(peak(shortened - rigid) / np.where(largest, largest, 1.0))
