"""Global searches over the offshore rate, and over the gap between two base stocks.

At a fixed base stock the cost is smooth in either. With the best whole base stock it is the lower
envelope of those curves, and each curve can add a local minimum. So a search scans the range,
descends the envelope in every valley, and then minimises neighbouring base stocks' curves one at
a time until they get worse.
"""

import bisect
import math
from collections.abc import Callable
from functools import partial

from tbs import brownian
from tbs._model import Model
from tbs.exact._chain import Chain, Law

MAX_GAP = 10**12
_STEP = 0.4  # Of the scan, in log-odds.
_GOLDEN = (3 - math.sqrt(5)) / 2
_ROUNDING = 1e-11


class _Landscape:
    """The cost along one coordinate x, remembering every law that it has solved."""

    def __init__(self, model: Model, solve: Callable[[float], Law], *, whole: bool) -> None:
        self.model, self.whole = model, whole
        self.points: list[float] = []
        self._solve = solve
        self._laws: dict[float, Law] = {}
        self._stocks: dict[float, int] = {}
        self._costs: dict[tuple[float, int], float] = {}

    def law(self, x: float) -> Law:
        if x not in self._laws:
            self._laws[x] = self._solve(x)
            bisect.insort(self.points, x)
        return self._laws[x]

    def base_stock(self, x: float) -> int:
        if x not in self._stocks:
            self._stocks[x] = self.law(x).best_base_stock(self.model)
        return self._stocks[x]

    def inventory_cost(self, x: float, base_stock: int | None = None) -> float:
        key = x, self.base_stock(x) if base_stock is None else base_stock
        if key not in self._costs:
            on_hand, backlog = self.law(x).stock(key[1])
            self._costs[key] = self.model.holding_cost * on_hand + self.model.backlog_cost * backlog
        return self._costs[key]

    def cost(self, x: float, base_stock: int | None = None) -> float:
        """The total cost less a constant, which would swamp small differences."""
        surge = self.law(x).shortfall_probability * self.model.nearshore_rate
        if not self.whole:  # Under TBS the flows are known without rounding error.
            surge = self.model.demand_rate - self.law(x).offshore_flow
        return self.inventory_cost(x, base_stock) + self.model.cost_advantage * surge

    def valleys(self, cost: Callable[[float], float]) -> list[float]:
        """The points so far that are below the one before and not above the one after."""
        costs = [math.inf, *map(cost, self.points), math.inf]
        return [
            x
            for x, before, here, after in zip(
                self.points, costs, costs[1:], costs[2:], strict=False
            )
            if _below(here, before) and not _below(after, here)
        ]

    def descend(self, cost: Callable[[float], float], x: float, tolerance: float) -> float:
        """A local minimum downhill from x, by parabolas through the points already solved."""
        moves = [math.inf, math.inf]
        while True:
            index = bisect.bisect_left(self.points, x)
            left, right = self.points[max(index - 1, 0)], self.points[index : index + 2][-1]
            lowest = min((x, left, right), key=cost)
            if lowest != x:
                x = lowest
                continue
            wide = left - x if x - left > right - x else right - x
            if abs(wide) <= (1 if self.whole else tolerance):
                return x
            move = _GOLDEN * wide if left < x < right else wide / 16
            near, far = (cost(left) - cost(x)) * (right - x), (cost(right) - cost(x)) * (x - left)
            if near + far > 0:
                vertex = (near * (right - x) - far * (x - left)) / (2 * (near + far))
                if abs(vertex) < moves[-2] / 2:
                    move = vertex
            least = 1 if self.whole else tolerance / 2
            if abs(move) < least or not left + least <= x + move <= right - least:
                move = math.copysign(least, wide)
            moves.append(abs(move))
            self.law(round(x + move) if self.whole else x + move)

    def minimum(self) -> float:
        """The best x, over every valley of the scan and the base stocks around each."""
        found = []
        for valley in self.valleys(self.cost):
            centre = self.descend(self.cost, valley, 1e-3)
            centre = self._polish(centre, self.base_stock(centre))
            for direction in (-1, 1):
                x, stride = centre, 1
                while stride:  # Longer strides while they help, for base stocks in the thousands.
                    ahead = self._polish(x, self.base_stock(x) + direction * stride)
                    if _below(self.cost(ahead), self.cost(x)):
                        x, stride = ahead, 2 * stride
                    else:
                        stride //= 2
                found.append(x)
        return self.first_best(self.cost, found)

    def first_best(self, cost: Callable[[float], float], points: list[float]) -> float:
        """The lowest point whose cost is the least, up to rounding."""
        least = min(map(cost, points))
        return min(x for x in points if not _below(least, cost(x)))

    def _polish(self, x: float, base_stock: int) -> float:
        return self.descend(partial(self.cost, base_stock=base_stock), x, 1e-5)


def best_rate(model: Model, fit_phases: int | None) -> float:
    """The offshore rate of least total cost under TBS.

    The coordinate is the log-odds of the nearshore source being off, which stretches both ends
    of the stable range.
    """
    demand, capacity, advantage = model.demand_rate, model.nearshore_rate, model.cost_advantage
    edge = math.log((capacity - demand) / demand) if capacity > demand else -math.inf

    def rate(x: float) -> float:
        return max(0.0, demand - capacity / (1 + math.exp(x))) if x > edge else 0.0

    land = _Landscape(model, lambda x: Chain(model, rate(x), fit_phases).open_law(), whole=False)
    surge = demand - brownian.optimize(model).offshore_rate
    start = math.log(capacity / surge - 1) if surge < demand or edge == -math.inf else edge
    best = land.cost(start)
    for direction in (1, -1):
        x = start
        while direction > 0 or x > edge:
            before, x = land.inventory_cost(x), max(edge, x + direction * _STEP)
            best, law = min(best, land.cost(x)), land.law(x)
            # Once this side's tail dominates, inventory cost only grows from here on.
            p = law.shortfall_probability
            if direction > 0:
                growing = law.overshoot > 2 * law.shortfall / p
                surges = (0.0, demand - rate(x))
            else:
                growing = law.shortfall > 2 * law.overshoot / (1 - p)
                surges = (demand - rate(x), min(demand, capacity))
            floor = land.inventory_cost(x) if growing and land.inventory_cost(x) > before else 0.0
            if floor + min(advantage * surge for surge in surges) > best:
                break
    return rate(land.minimum())


def best_gap(model: Model, chain: Chain, base_stock: Callable[[int], int] | None) -> int:
    """The best distance between the base stocks; `base_stock` ties the lower one to it."""
    land = _Landscape(model, lambda x: chain.capped_law(int(x)), whole=True)

    def stock(x: float) -> int | None:
        return base_stock(int(x)) if base_stock else None

    def cost(x: float) -> float:
        return land.cost(x, stock(x))

    gap, best = 1, cost(1)
    least_premium = min(0.0, model.cost_advantage * model.demand_rate)
    while gap < MAX_GAP:
        before, gap = gap, min(MAX_GAP, max(gap + 1, gap * 3 // 2))
        best, inventory = min(best, cost(gap)), land.inventory_cost(gap, stock(gap))
        rising = inventory > land.inventory_cost(before, stock(before))
        settled = not _below(cost(gap), cost(before)) and not _below(cost(before), cost(gap))
        if (settled and gap > 4) or (rising and inventory + least_premium > best):
            break
    if base_stock is None:
        return int(land.minimum())
    return int(land.first_best(cost, [land.descend(cost, x, 1) for x in land.valleys(cost)]))


def _below(cost: float, other: float) -> bool:
    """Whether a cost is lower than another by more than rounding error."""
    return other - cost > _ROUNDING * abs(cost)
