"""The paper's parameter sets.

Section 8 states neither price. We take c_M = 100 from Figure 4, and a 10% cost advantage.
"""

from types import MappingProxyType

from tbs._model import Model

__all__ = [
    "BASE",
    "EXPENSIVE_HOLDING",
    "FIGURE_4",
    "LUMPY",
    "VALIDATION",
    "VOLATILE_EXPENSIVE",
    "VOLATILE_OFFSHORE",
]

#: Section 8, case 1.
BASE = Model(
    demand_rate=1,
    demand_cv=1,
    nearshore_rate=1.5,
    nearshore_cv=1,
    offshore_cv=0.5,
    holding_cost=1,
    backlog_cost=50,
    nearshore_cost=100,
    offshore_cost=90,
)

#: Section 8, case 2: the base case with v_C = 1.
VOLATILE_OFFSHORE = BASE.replace(offshore_cv=1)

#: Section 8, case 3: the base case with h = 2.5.
EXPENSIVE_HOLDING = BASE.replace(holding_cost=2.5)

#: Section 8, case 4: both changes.
VOLATILE_EXPENSIVE = BASE.replace(offshore_cv=1, holding_cost=2.5)

#: The parameters in the caption of Figure 4.
FIGURE_4 = BASE.replace(nearshore_rate=1.3, offshore_cv=1, offshore_cost=85)

#: The low end of section 8's practice-based study: v_D = 15 and h = 0.01, with time counted in
#: mean gaps between demands. The rest, and b/h = 50, we carry over from the base case.
LUMPY = BASE.replace(demand_cv=15, holding_cost=0.01, backlog_cost=0.5)

#: Section 8's four cases by name.
VALIDATION = MappingProxyType(
    {
        "Base case": BASE,
        "Volatile offshore": VOLATILE_OFFSHORE,
        "Expensive holding": EXPENSIVE_HOLDING,
        "Volatile, expensive holding": VOLATILE_EXPENSIVE,
    }
)
