"""Read demand histories from the files that people keep them in."""

from tbs.demand._histories import Histories
from tbs.demand._history import History
from tbs.demand._read import read_demand

__all__ = ["Histories", "History", "read_demand"]
