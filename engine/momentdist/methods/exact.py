"""The slope-deflection equations, solved directly. The checks lean on it; it is never shown as a distribution."""

from functools import cached_property

import numpy as np

from momentdist.algebra import Array, Matrix, solver
from momentdist.structure.actions import Actions


class Exact:
    """Arrays have a row a loading. `extra` is stiffness and work beyond the frame's own, for the modes."""

    def __init__(self, actions: Actions, extra: tuple[Matrix, Array] | None = None) -> None:
        self.actions, turning = actions, actions.geometry.turning
        bending, moments, stiffness = actions.frame.slope_deflection
        work = actions.work
        if extra is not None:
            stiffness, work = stiffness + extra[0], work + extra[1]
        loads = np.hstack([actions.couples[:, turning], work]).T - bending.T @ actions.fem.T
        self.unknowns = solver(stiffness)(loads).T
        self.moments: Array = actions.fem + (moments @ self.unknowns.T).T
        self.sways: Array = self.unknowns[:, len(turning) :]

    @cached_property
    def rotations(self) -> Array:
        """Of the joints that are not on an overhang."""
        geometry = self.actions.geometry
        rotations = self.actions.turned * geometry.held[:, 2]
        rotations[:, geometry.turning] = self.unknowns[:, : len(geometry.turning)]
        return np.asarray(rotations)
