"""An envelope as the engine found it, for where formulas cannot: under second order, or in a very large model."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from momentdist.algebra import Number
from momentdist.results.envelopes import SIGNS, Envelope, SecondOrderEnvelope
from momentdist.results.records import loaded_names


class Worst(NamedTuple):
    value: Number
    loaded: Any = ""
    at: Number | None = None


Extremes = dict[int, Worst]  # by sign


class EnvelopeValues:
    """`limit` is the moment below which a difference does not count."""

    style = "marked"

    def __init__(self, envelope: Envelope) -> None:
        self.envelope, self.geometry, (analysis, k) = envelope, envelope.geometry, envelope.case
        self.limit: Number = analysis.model.settings.check_limit * float(
            analysis.actions.scales(analysis.moments)[0][k]
        )

    @cached_property
    def _worst(self) -> dict[tuple[str, int], Any]:
        return {
            (q, sign): self.envelope.worst(q, sign) for q in ("moment", "shear", "reaction") for sign in SIGNS.values()
        }

    def _found(self, quantity: str, k: int, part: int) -> Extremes:
        worst = {sign: self._worst[quantity, sign] for sign in SIGNS.values()}
        return {
            sign: Worst(own.values[k, part], loaded_names(self.envelope, own.loaded[:, k, part]))
            for sign, own in worst.items()
        }

    def moment(self, e: int) -> Extremes:
        return self._found("moment", *divmod(e, 2))

    def shear(self, e: int) -> Extremes:
        return self._found("shear", *divmod(e, 2))

    def reaction(self, j: int, part: int) -> Extremes:
        return self._found("reaction", j, part)

    def span(self, m: int, sign: int) -> Worst:
        peak, loaded, _ = self.envelope.span_worst(m, sign)
        return Worst(peak.value, loaded_names(self.envelope, loaded), peak.at)

    def along(self, m: int, a: float, b: float, x: float, shear: bool) -> list[Number]:
        """The least and the greatest at `x`, which lies in the stretch from `a` to `b`."""
        inside = np.array([x + 1e-7 * ((a + b) / 2 - x)])
        if not shear:
            return [float(self.envelope.moment_at(m, inside, sign)[0]) for sign in SIGNS.values()]
        assert isinstance(self.envelope, SecondOrderEnvelope), "any other envelope is drawn from live cells"
        shears = [float(self.envelope.spans(case).shear(m, inside)[0]) for case in self.envelope.solved]
        return [min(shears), max(shears)]
