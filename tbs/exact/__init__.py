"""The system of sections 3 and 4 with gamma times, solved as a Markov chain.

Each time between units is a chain of exponential phases, so excess inventory and the three
phases form a quasi-birth-death process. No inventory level is cut off. The answer is exact when
each 1/cv² is a whole number. Otherwise the times are fitted to their moments, the fit converges
to the gamma answer as `fit_phases` grows, and the result's notes say so.

Base stocks are whole numbers. The nearshore source is on while net inventory is below
`base_stock`. A source that is off pauses its clock, and later resumes it.
"""

from typing import Literal

from tbs._checks import non_negative, whole
from tbs._model import Model, check_model, stable_rate
from tbs._result import priced
from tbs.exact._chain import Chain
from tbs.exact._phases import MAX_PHASES
from tbs.exact._search import best_gap, best_rate
from tbs.exact._solution import ExactResult

__all__ = ["MAX_PHASES", "ExactResult", "evaluate", "optimize"]

_Policy = Literal["tbs", "dual_base_stock", "single_source"]
_NAMES = {"tbs": "TBS", "dual_base_stock": "dual base stock", "single_source": "single sourcing"}


def evaluate(
    model: Model,
    offshore_rate: float,
    *,
    base_stock: int | None = None,
    policy: _Policy = "tbs",
    offshore_base_stock: int | None = None,
    fit_phases: int | None = None,
) -> ExactResult:
    """Stock, service and cost at an offshore rate μ_C.

    Args:
        model: The product and its sources, without correlations.
        offshore_rate: μ_C. It must be below demand under TBS and 0 under single sourcing.
            Under dual base stock it may exceed demand.
        base_stock: s. By default the best one.
        policy: ``"tbs"``, ``"dual_base_stock"`` (footnote 6) or ``"single_source"``
            (nearshore alone).
        offshore_base_stock: Under dual base stock, the offshore source is on while net inventory
            is below this level, which must be above `base_stock`. By default the best one.
        fit_phases: Phases spent on each stream whose 1/cv² is not whole, from 2 to 128. They
            match 2 × fit_phases − 1 moments. By default the number suits the model.

    Raises:
        ValueError: If the system is unstable, correlated, or needs more than `MAX_PHASES` phases.
    """
    rate = _checked_rate(model, offshore_rate, policy)
    low = None if base_stock is None else whole("base_stock", base_stock)
    high = _checked_offshore_base_stock(offshore_base_stock, low, policy)
    chain = Chain(model, rate, fit_phases)
    if policy != "dual_base_stock":
        law, gap = chain.open_law(), None
    else:
        if low is not None:
            gap = best_gap(model, chain, lambda _: low) if high is None else high - low
        elif high is not None:
            gap = best_gap(model, chain, lambda gap: high - gap)
            low = high - gap
        else:
            gap = best_gap(model, chain, None)
        law = chain.capped_law(gap)
    level = law.best_base_stock(model) if low is None else low
    on_hand, backlog = law.stock(level)
    return ExactResult(
        method=f"Exact solution, {_NAMES[policy]}",
        offshore_rate=rate,
        base_stock=level,
        offshore_base_stock=None if gap is None else level + gap,
        stockout_probability=law.cdf(-level - 1),
        notes=chain.clocks.notes,
        phases=len(chain.clocks.joint[0, 0]),
        _law=law,
        **priced(model, offshore_flow=law.offshore_flow, on_hand=on_hand, backlog=backlog),
    )


def optimize(
    model: Model,
    *,
    policy: _Policy = "tbs",
    offshore_rate: float | None = None,
    fit_phases: int | None = None,
) -> ExactResult:
    """The offshore rate and base stocks of least total cost.

    The cost has a local minimum for each of several base stocks, so the search is global.

    Args:
        model: The product and its sources, without correlations.
        policy: As in `evaluate`.
        offshore_rate: Fix μ_C, and choose the base stocks only. Dual base stock defaults to the
            best rate under TBS, as in section 8. It has no best rate of its own, because the
            model charges nothing for offshore capacity that stands idle.
        fit_phases: As in `evaluate`.
    """
    check_model(model)
    _check_policy(policy)
    if offshore_rate is None and policy == "single_source":
        offshore_rate = 0.0
    elif offshore_rate is None:
        offshore_rate = best_rate(model, fit_phases)
    return evaluate(model, offshore_rate, policy=policy, fit_phases=fit_phases)


def _check_policy(policy: object) -> None:
    if not isinstance(policy, str) or policy not in _NAMES:
        raise ValueError(f"policy must be one of {', '.join(map(repr, _NAMES))}, got {policy!r}")


def _checked_rate(model: Model, offshore_rate: object, policy: object) -> float:
    check_model(model)
    _check_policy(policy)
    if policy == "tbs":
        return stable_rate(model, offshore_rate)
    rate = non_negative("offshore_rate", offshore_rate)
    least = model.demand_rate - model.nearshore_rate
    if policy == "single_source":
        if rate:
            raise ValueError(f"offshore_rate must be 0 under single sourcing, got {rate:g}")
        if least >= 0:
            raise ValueError(
                f"nearshore_rate must be above {model.demand_rate:g} (demand_rate) for single "
                f"sourcing to keep up with demand, got {model.nearshore_rate:g}"
            )
    elif rate <= least:
        raise ValueError(
            f"offshore_rate must be above {least:.10g} (demand_rate − nearshore_rate), "
            f"got {rate:.10g}: the backlog would grow without limit"
        )
    return rate


def _checked_offshore_base_stock(value: object, base_stock: int | None, policy: str) -> int | None:
    if value is None:
        return None
    if policy != "dual_base_stock":
        raise ValueError(f"offshore_base_stock needs policy='dual_base_stock', got {policy!r}")
    level = whole("offshore_base_stock", value)
    if base_stock is not None and level <= base_stock:
        raise ValueError(
            f"offshore_base_stock must be above {base_stock} (base_stock), got {level}"
        )
    return level
