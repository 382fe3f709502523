"""Solve a calibrated model unit by unit, with whichever engine suits it."""

import dataclasses
import math
from collections.abc import Callable

from tbs import brownian, exact
from tbs._model import Model
from tbs._result import Result

# A steady stream needs 1/cv² phases. Past this many in all, the simulator is quicker.
_STEADY_PHASES = 64
_EVENTS = 2 * 10**7


def solve(model: Model, seed: int) -> tuple[Result, Callable[[float], Result]]:
    """The best policy, and a function that prices any other offshore rate in the same way."""
    cvs = (model.demand_cv, model.offshore_cv, model.nearshore_cv)
    if min(cvs) > 1e-3 and math.prod(max(1, cv**-2) for cv in cvs) <= _STEADY_PHASES:
        try:
            return _plain(exact.optimize(model)), lambda rate: _plain(exact.evaluate(model, rate))
        except ValueError:
            pass  # Too many phases after all, or too near the edge of stability.
    rough = brownian.optimize(model)
    if rough.offshore_rate == model.demand_rate:  # Nothing varies, so the formulas are exact.
        return rough, lambda rate: brownian.evaluate(model, rate)
    from tbs import simulation

    def price(rate: float) -> Result:
        return _plain(simulation.evaluate(model, rate, events=_EVENTS, precision=0.02, seed=seed))

    return price(rough.offshore_rate), price


def _plain(result: Result) -> Result:
    """A result without its distribution, of which a portfolio would hold thousands."""
    fields = {field.name: getattr(result, field.name) for field in dataclasses.fields(Result)}
    fields["notes"] = tuple(note for note in result.notes if "are fitted with" not in note)
    return Result(**fields)
