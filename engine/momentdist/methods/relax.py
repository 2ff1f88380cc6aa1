"""The one loop behind every method.

An operation is a pattern of end moments that clears one residual: a joint's moment or a storey's shear.
Methods differ only in their operations, in their order and in how the table is drawn.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from momentdist.algebra import Array, Matrix, entries
from momentdist.model.settings import MOST_CYCLES

# A residual that grows this many times over is not coming back.
DIVERGED = 1e8


@dataclass(frozen=True, eq=False)
class Operations:
    """Each matrix has a column an operation, for one unit of residual cleared."""

    names: list[str]
    balance: Matrix  # end moments where the residual is cleared
    carry: Matrix  # end moments that follow from those
    effect: Matrix  # the change in every residual: 1 on the diagonal
    stages: list[Array]  # the operations of a cycle, in the groups that `simultaneous` takes together
    size: Array  # makes a residual a moment, for the tolerance
    priority: Array  # weighs the residuals for `largest`

    @cached_property
    def columns(self) -> list[tuple[Array, Array]]:
        """The residuals that each operation changes, and by how much."""
        rows, columns, values = entries(self.effect)
        order = np.argsort(columns, kind="stable")
        cuts = np.searchsorted(columns[order], np.arange(1, len(self.names)))
        return list(zip(np.split(rows[order], cuts), np.split(values[order], cuts), strict=True))

    @cached_property
    def by_stage(self) -> list[tuple[Array, Matrix, Array]]:
        return [(stage, self.effect[:, stage], self.size[stage]) for stage in self.stages]


class Step(NamedTuple):
    cycle: int
    operations: Array
    amounts: Array
    carried: bool = True


class Run(NamedTuple):
    steps: list[Step]
    converged: bool


def relax(operations: Operations, residuals: Array, limit: float, order: str, cycles: int | None) -> Run:
    """Clear the residuals until none exceeds `limit`, or for exactly `cycles` cycles."""
    if not operations.names:
        return Run([], True)
    if order == "simultaneous":
        return _all_at_once(operations, residuals.copy(), limit, cycles)
    return _one_at_a_time(operations, residuals.copy(), limit, order, cycles)


def _all_at_once(operations: Operations, residuals: Array, limit: float, cycles: int | None) -> Run:
    """Ends on a balance row: what is left to carry over by then is within the tolerance."""
    steps, converged, start = [], False, 0.0
    for cycle in range(1, (cycles or MOST_CYCLES) + 1):
        largest = 0.0
        for stage, effect, size in operations.by_stage:
            amounts = -residuals[stage]
            largest = max(largest, max(map(abs, (amounts * size).tolist())))
            steps.append(Step(cycle, stage, amounts))
            residuals += effect @ amounts
        start, converged = start or largest, largest <= limit
        if (converged and not cycles) or largest > DIVERGED * start:
            break
    steps[-1] = steps[-1]._replace(carried=False)
    return Run(steps, converged)


def _one_at_a_time(operations: Operations, residuals: Array, limit: float, order: str, cycles: int | None) -> Run:
    """A cycle has as many releases as there are joints and storeys."""
    steps: list[Step] = []
    size, columns = operations.size, operations.columns
    start = largest = float(np.abs(residuals * size).max())
    for cycle, k in _turns(operations, residuals, order, cycles):
        if (largest <= limit and not cycles) or largest > DIVERGED * start:
            break
        if amount := -residuals[k]:
            steps.append(Step(cycle, np.array([k]), np.array([amount])))
            changed, changes = columns[k]
            residuals[changed] += changes * amount
            residuals[k] = 0.0
            largest = float(np.abs(residuals * size).max())
    return Run(steps, largest <= limit)


def _turns(operations: Operations, residuals: Array, order: str, cycles: int | None) -> Iterator[tuple[int, int]]:
    in_turn = np.concatenate(operations.stages).tolist()
    for cycle in range(1, (cycles or MOST_CYCLES) + 1):
        for k in in_turn:
            yield cycle, int(np.abs(residuals * operations.priority).argmax()) if order == "largest" else k
