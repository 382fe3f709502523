"""The simulator against a plain SimPy model, and against drawing its random numbers alone."""

import random
import time
from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np
import simpy

from tbs import simulation
from tbs.cases import BASE

RATE, EVENTS = 0.8, 10**8


def simpy_model(periods: float) -> tuple[int, float]:
    """The base case as three SimPy processes. Returns its events and its mean excess inventory."""
    env, draw = simpy.Environment(), random.Random(1)
    time_at: Counter[int] = Counter()
    level, events, last, low = 0, 0, 0.0, env.event()

    def move(step: int) -> None:
        nonlocal level, events, last, low
        time_at[level] += env.now - last  # type: ignore[assignment]
        level, events, last = level + step, events + 1, env.now
        if (level, step) == (-1, -1):
            low.succeed()
            low = env.event()

    def steady(step: int, gap: Callable[[], float]) -> Iterator[simpy.Event]:
        while True:
            yield env.timeout(gap())
            move(step)

    def nearshore() -> Iterator[simpy.Event]:
        # Exponential times have no memory, so dropping a unit that ends while off equals pausing.
        while True:
            if level >= 0:
                yield low
            yield env.timeout(draw.expovariate(BASE.nearshore_rate))
            if level < 0:
                move(1)

    for process in (
        steady(-1, lambda: draw.expovariate(BASE.demand_rate)),
        steady(1, lambda: draw.gammavariate(4, 0.25 / RATE)),
        nearshore(),
    ):
        env.process(process)  # type: ignore[arg-type]
    env.run(periods)
    return events, sum(z * spent for z, spent in time_at.items()) / last


def draws_alone() -> None:
    """The variates of `EVENTS` events, from the same generator, in blocks of the same size."""
    generator, block = np.random.Generator(np.random.SFC64(1)), np.empty(2**15)
    for _ in range(round(EVENTS * (1 - RATE / 2) / len(block))):
        generator.standard_exponential(out=block)
    for _ in range(round(EVENTS * RATE / 2 / len(block))):
        generator.standard_gamma(4, out=block)


def main() -> None:
    """Print the median speeds and ratios over seven rounds that each time all four."""
    run = simulation.evaluate(BASE, RATE)
    events, mean = simpy_model(2e5)
    print(f"Mean excess inventory: SimPy {mean:.2f}, tbs {run.levels @ run.probabilities:.2f}")
    calls: dict[str, tuple[int, Callable[[], object]]] = {
        "SimPy": (events, lambda: simpy_model(2e5)),
        "Random numbers alone": (EVENTS, draws_alone),
        "tbs, one core": (
            EVENTS,
            lambda: simulation.evaluate(BASE, RATE, events=EVENTS, workers=1),
        ),
        "tbs, all cores": (EVENTS, lambda: simulation.evaluate(BASE, RATE, events=EVENTS)),
    }
    speeds: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(7):
        for name, (count, call) in calls.items():
            start = time.perf_counter()
            call()
            speeds[name].append(count / (time.perf_counter() - start))
    for name, rounds in speeds.items():
        print(f"{name}: {np.median(rounds) / 1e6:.2f} million events a second")
    plain, drawing, one, every = map(np.array, speeds.values())
    for name, ratios in {
        "Speed on all cores over SimPy's (target: 200 on 2 cores)": every / plain,
        "Cost on one core over that of the draws (target: 1.5)": drawing / one,
    }.items():
        print(f"{name}: {np.median(ratios):.3g}, from {ratios.min():.3g} to {ratios.max():.3g}")


if __name__ == "__main__":
    main()
