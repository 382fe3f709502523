"""`brownian.optimize`, a global search, against SciPy's local one on the same cost."""

import timeit

from scipy.optimize import minimize_scalar

from tbs import brownian
from tbs.cases import BASE


def main() -> None:
    """Print both times and their ratio."""

    def local_search() -> object:
        return minimize_scalar(
            lambda rate: brownian.evaluate(BASE, rate).total_cost,
            bounds=(0, 1),
            method="bounded",
            options={"xatol": 1e-10},
        )

    ours, baseline = (
        min(timeit.repeat(call, number=200, repeat=5)) / 200
        for call in (lambda: brownian.optimize(BASE), local_search)
    )
    print(f"brownian.optimize: {ours * 1e3:.2f} ms (target: under 1 ms)")
    print(f"SciPy's bounded local search: {baseline * 1e3:.2f} ms; ratio {ours / baseline:.2f}")


if __name__ == "__main__":
    main()
