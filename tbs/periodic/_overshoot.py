"""How far the nearshore position exceeds its base stock under an index policy.

The nearshore order raises its position to the base stock. The offshore order then raises the whole
position, this period's nearshore order included, towards a level `gap` higher, by at most `cap`.
The overshoot's law depends on the gap and the cap alone, so one law prices every base stock.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from tbs.periodic._model import Floats, Ints, Problem, law_of
from tbs.periodic._optimal import settle

# The most moves (states × demands) in a chain that is solved, not simulated.
MAX_MOVES = 400_000
MAX_OVERSHOOT = 2_000_000


@dataclass(frozen=True)
class Rule:
    """An index policy's offshore side. With a `lag` of 1 and a wide gap it is TBS."""

    gap: int
    cap: int
    lag: int

    def is_small(self, problem: Problem) -> bool:
        """Whether its chain can be solved quickly."""
        states = (self.gap + 1) * (min(self.cap, self.gap) + 1) ** (self.lag - 1)
        if self.lag == 1 and states * (problem.most + 1) ** 2 > 50 * MAX_MOVES:
            return False  # Elimination would fill a band as wide as the largest demand.
        return states * len(problem.values) <= MAX_MOVES


def solved(problem: Problem, rule: Rule) -> tuple[Floats, float]:
    """The law of the overshoot and the mean offshore order, from the Markov chain."""
    orders = min(rule.cap, rule.gap) + 1
    shape = (rule.gap + 1, *[orders] * (rule.lag - 1))
    states = np.indices(shape).reshape(rule.lag, -1)
    possible = states.sum(axis=0) <= rule.gap
    overshoot, *later = states[:, possible]
    order = np.minimum(rule.cap, rule.gap - overshoot - sum(later))
    arriving, *later = [*later, order]
    raised = np.maximum(0, (overshoot + arriving)[:, None] - problem.values)
    after = np.ravel_multi_index((raised, *(column[:, None] for column in later)), shape)
    after = (possible.cumsum() - 1)[after]
    banded = rule.lag == 1 and problem.least < problem.most
    law = (_solve_banded if banded else settle)(after, problem.chances)
    return law_of(overshoot, law), float(law @ order)


def _solve_banded(after: Ints, chances: Floats) -> Floats:
    """The stationary law of a walk with one closed class, which may mix too slowly to iterate."""
    from scipy.sparse import csc_array, eye_array
    from scipy.sparse.linalg import spsolve

    size = len(after)
    sources = np.repeat(np.arange(size), len(chances))
    moves = csc_array((np.tile(chances, size), (after.ravel(), sources)), shape=(size, size))
    # The largest demand, again and again, leads from anywhere to one state. Pin that one.
    anchor = 0
    while after[anchor, -1] != anchor:
        anchor = after[anchor, -1]
    pin = np.zeros(size)
    pin[anchor] = 1.0
    balance = eye_array(size) - moves + csc_array(([1.0], ([anchor], [anchor])), moves.shape)
    law = np.abs(spsolve(csc_array(balance), pin))
    return law / law.sum()


def simulated(rule: Rule, demands: Ints) -> tuple[Floats, float]:
    """The same from one path, whose first tenth is a warm-up."""
    counts, ordered = _compiled()(demands, rule.gap, rule.cap, rule.lag)
    return counts / counts.sum(), ordered / counts.sum()


def _walk(demands: Ints, gap: int, cap: int, lag: int) -> tuple[Floats, int]:
    counts, pipeline = np.zeros(gap + 1), np.zeros(lag, np.int64)
    overshoot = later = slot = ordered = highest = 0
    for period in range(len(demands)):
        order = pipeline[slot] = min(cap, gap - overshoot - later)
        if 10 * period >= len(demands):
            counts[overshoot] += 1
            ordered, highest = ordered + order, max(highest, overshoot)
        slot = slot + 1 if slot + 1 < lag else 0
        later += order - pipeline[slot]
        overshoot = max(0, overshoot + pipeline[slot] - demands[period])
    return counts[: highest + 1], ordered


@cache
def _compiled() -> Any:
    """Numba is slow to import, and small problems never need it."""
    from numba import njit

    return njit(cache=True)(_walk)


def reach(problem: Problem, order: int) -> int:
    """An overshoot that a constant order below mean demand passes with probability under e⁻³⁰.

    By Lundberg's inequality that is 30/γ, where E exp(γ (order − D)) = 1.
    """
    if order <= problem.least:
        return 0
    steps, low, high = order - problem.values, 0.0, 700 / (order - problem.least)
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (
            (middle, high) if problem.chances @ np.expm1(middle * steps) < 0 else (low, middle)
        )
    return int(min(30 / high, MAX_OVERSHOOT)) + 1
