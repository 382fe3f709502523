"""Read demand histories from the files that people keep them in."""

from tbs.demand._history import History

__all__ = ["History"]
