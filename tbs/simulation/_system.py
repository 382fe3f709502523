"""A model under one policy: its true flows, and how slowly it forgets its past."""

import math
from dataclasses import dataclass
from functools import cached_property

from tbs._diffusion import Variances
from tbs._model import Model
from tbs.simulation._streams import Environment, environment, true_model


@dataclass(frozen=True)
class System:
    """What to simulate. The offshore source stops `gap` units above the base stock, if given.

    `model` and `rate` are nominal. They differ from `true` and `true_rate` for clipped normals.
    """

    model: Model
    rate: float
    times: str
    gap: int | None = None

    @cached_property
    def true(self) -> Model:
        """The model with the rates and variability that the gaps really have."""
        return true_model(self.model, self.times)[0]

    @cached_property
    def true_rate(self) -> float:
        """The offshore source's true rate while on."""
        return self.rate * true_model(self.model, self.times)[1]

    @cached_property
    def environment(self) -> Environment | None:
        """What the streams share, if they are correlated."""
        return environment(self.model, self.rate)

    @cached_property
    def sides(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """(drift towards the base stock, variance) below it and above it."""
        below, above = Variances(self.true).at(self.true_rate)
        down = self.true.demand_rate - self.true_rate
        return (self.true.nearshore_rate - down, below), (down, above)

    @cached_property
    def relaxation(self) -> float:
        """The periods over which the slower side forgets its state.

        That is 2σ²/δ², as for reflected Brownian motion, plus the time to drift one unit and the
        time that a lumpy stream takes to forget its last gap.
        """
        below, above = (
            2 * variance / drift**2 + 1 / abs(drift) if drift else math.inf
            for drift, variance in self.sides
        )
        if self.gap is not None:
            drift, variance = self.sides[1]
            crossing = self.gap / max(abs(drift), variance / self.gap, 1e-3 * self.true.demand_rate)
            above = min(above, crossing) if drift > 0 else crossing
        memory = Variances(self.true).demand / self.true.demand_rate**2
        if self.rate:
            memory += self.true.offshore_cv**2 / self.true.demand_rate
        return max(below, above) + memory + 1 / self.true.demand_rate

    def notes(self) -> list[str]:
        """Where the simulated streams are not what the model's arguments suggest."""
        notes, true = [], self.true
        if self.times == "clipped_normal" and (true != self.model or self.true_rate != self.rate):
            notes.append(
                "Clipping at zero changes the streams. The true rates are "
                f"{true.demand_rate:.4g} (demand), {self.true_rate:.4g} (offshore) and "
                f"{true.nearshore_rate:.4g} (nearshore), with cv {true.demand_cv:.3g}, "
                f"{true.offshore_cv:.3g} and {true.nearshore_cv:.3g}. Costs use the true flows."
            )
        elif true != self.model:
            notes.append("Times are deterministic, so the model's three cvs are ignored.")
        if self.model.demand_autocorrelation < 0:
            notes.append(
                "To have a negative autocorrelation, demand gaps are not gamma. They take two "
                "values, with the model's mean and cv."
            )
        if self.environment is not None:
            notes.append(
                "The correlated streams share an environment that speeds and slows their clocks. "
                "Each keeps its rate and long-run variance, but its gaps are no longer gamma."
            )
        return notes
