"""Searches over the offshore rate and the gap between two base stocks, on common random numbers."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from tbs import brownian
from tbs._model import Model
from tbs.simulation._estimate import Effort, summarise
from tbs.simulation._run import REPLICATIONS, TRUSTED, events_in
from tbs.simulation._sample import Sample
from tbs.simulation._streams import true_model
from tbs.simulation._system import System

# The search covers a window of rates, in equal steps of the log-odds that nearshore is off.
_STEP, _WINDOW, _RESAMPLES = 1 / 6, 7, 400
_LEAST_SURGE = 1e-4  # Of demand. A system with no variability would go on to zero.


@dataclass(frozen=True)
class Choice:
    """The best nominal offshore rate, with its 95% interval and base stock."""

    rate: float
    interval: tuple[float, float]
    base_stock: int
    notes: tuple[str, ...]


def best_rate(model: Model, times: str, effort: Effort) -> Choice:
    """Slide the window from the Brownian optimum until it holds the least cost."""
    true, yield_ = true_model(model, times)
    demand, capacity = true.demand_rate, true.nearshore_rate

    def odds(surge: float) -> float:
        return math.log(max(capacity / surge - 1, 1e-4))

    origin = odds(demand) if capacity > demand else odds(capacity)
    most_surge = min(demand, capacity)
    last = max(0, math.floor((odds(_LEAST_SURGE * most_surge) - origin) / _STEP) - _WINDOW + 1)

    def system(step: float) -> System:
        surge = capacity / (1 + math.exp(origin + step * _STEP))
        rate = 0.0 if step == 0 and capacity > demand else max(0.0, demand - surge)
        return System(model, rate / yield_, times)

    surge = max(demand - brownian.optimize(true).offshore_rate, _LEAST_SURGE * most_surge)
    left = min(max(0, round((odds(surge) - origin) / _STEP) - _WINDOW // 2), last)
    length, trial = _trials(system(left + _WINDOW // 2), system(left + _WINDOW - 1), effort)
    sample_at = cache(lambda step: trial(system(step)))
    tried = set()
    while left not in tried:
        tried.add(left)
        places, stocks = _fitted_minima([sample_at(left + step) for step in range(_WINDOW)])
        steps = left + places
        if not 1 <= places[0] <= _WINDOW - 2:
            left = min(max(0, round(steps[0]) - _WINDOW // 2), last)
    winner, notes = system(steps[0]), []
    if length < events_in(winner, TRUSTED) / 4:
        notes.append("The search's runs were too short to trust the offshore rate. Raise events.")
    if steps[0] == last + _WINDOW - 1:
        notes.append("The best rate is nearer to demand than this search goes; try tbs.exact.")
    low, high = np.quantile(steps[1:], [0.025, 0.975])
    interval = system(min(low, steps[0])).rate, system(max(high, steps[0])).rate
    return Choice(winner.rate, interval, int(stocks[0]), tuple(notes))


def best_gap(
    system: System, effort: Effort, base_stock: Callable[[int], int] | None
) -> tuple[int, int]:
    """The best gap and lower base stock; `base_stock` ties the second to the first."""
    model, variance = system.true, system.sides[1][1]
    # A gap g wastes about σ²/2g units a period on the dear source, and holds g/2 more.
    guess = math.sqrt(variance * max(0.0, model.cost_advantage) / model.holding_cost)
    start = max(1, round(guess))
    _, trial = _trials(replace(system, gap=start), replace(system, gap=2 * start), effort)

    @cache
    def price(gap: int) -> tuple[float, int, bool]:
        sample = trial(replace(system, gap=gap))
        level = base_stock(gap) if base_stock else sample.best_base_stock()
        return _cost(sample, level).mean(), level, sample.levels[-1] >= gap

    best = start
    for factor in (1.2, 1 / 1.2):
        gap, misses = start, 0
        while misses < 3 and (price(gap)[2] if factor > 1 else gap > 1):
            gap = math.ceil(gap * factor) if factor > 1 else math.floor(gap * factor)
            best, misses = (gap, 0) if price(gap)[0] < price(best)[0] else (best, misses + 1)
    step = max(1, best // 12)
    best = min((best, best + step, max(1, best - step)), key=lambda gap: price(gap)[0])
    return best, price(best)[1]


def _trials(
    centre: System, slowest: System, effort: Effort
) -> tuple[int, Callable[[System], Sample]]:
    """The length of a trial, a quarter of the final run's, and a function that runs one."""
    length = effort.first_length(centre)
    if effort.precision is not None:
        pilot = effort.run(centre, stage=2).extend(length)
        length = effort.needed(summarise(pilot, "tbs", None, length))
    length = max(length // 4, 1000)
    return length, lambda system: effort.run(system, stage=1, like=slowest).extend(length)


def _cost(sample: Sample, base_stock: int) -> np.ndarray:
    """Each replication's total cost, less a constant that would swamp small differences."""
    measures, model = sample.measures(base_stock), sample.system.true
    surge = (1 - measures["offshore_share"]) * model.demand_rate
    return measures["inventory_cost"] + model.cost_advantage * surge


def _fitted_minima(samples: list[Sample]) -> tuple[np.ndarray, np.ndarray]:
    """The best place in a window and its base stock: for the data, and then for each resample.

    At a fixed base stock the cost is smooth in the rate, so a cubic through the window averages
    out noise. The best whole base stock changes along the window, so each gets its own cubic.
    """
    best = [sample.best_base_stock() for sample in samples]
    stocks = np.unique(np.linspace(min(best), max(best), 25).round().astype(int))
    costs = np.array([[_cost(sample, int(stock)) for sample in samples] for stock in stocks])
    weights = np.random.default_rng(0).multinomial(
        REPLICATIONS, [1 / REPLICATIONS] * REPLICATIONS, _RESAMPLES
    )
    weights = np.vstack([np.ones(REPLICATIONS), weights]) / REPLICATIONS
    places = np.linspace(0, _WINDOW - 1, 121)
    smooth = np.vander(places, 4) @ np.linalg.pinv(np.vander(np.arange(_WINDOW), 4))
    means = np.einsum("swr,br->bsw", costs, weights)
    curves = np.einsum("bsw,pw->bsp", means, smooth).reshape(len(weights), -1)
    stock, place = np.divmod(curves.argmin(axis=1), len(places))
    return places[place], stocks[stock]
