"""`exact.optimize` against `simulation.optimize` run to 0.1% on inventory cost."""

import timeit

from tbs import exact, simulation
from tbs.cases import BASE, LUMPY


def main() -> None:
    """Print both times and their ratio."""
    solved, lumpy = (
        min(timeit.repeat(lambda model=model: exact.optimize(model), number=1, repeat=20))  # type: ignore[misc]
        for model in (BASE, LUMPY)
    )
    simulation.evaluate(BASE, 0.8, events=1000)  # Compiles.
    simulated = timeit.timeit(lambda: simulation.optimize(BASE, precision=0.001), number=1)
    print(f"exact.optimize: {solved * 1e3:.1f} ms (target: under 50); lumpy {lumpy * 1e3:.0f} ms")
    print(f"simulation.optimize: {simulated:.1f} s, {simulated / solved:.0f} times (target: 100)")


if __name__ == "__main__":
    main()
