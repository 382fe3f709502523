"""Tell rows of data from titles, repeated headers, totals and footers."""

import re

import numpy as np

from tbs.demand._grid import Ints, Mask, quoted
from tbs.demand._header import Table, kind
from tbs.demand._labels import Periods
from tbs.demand._layout import Layout
from tbs.demand._numbers import is_missing, value
from tbs.demand._words import says_total


def data_rows(table: Table, layout: Layout, notes: list[str]) -> Ints:
    """Return the table's rows, less repeated headers and the text above and below the data."""
    grid, rows = table.grid, table.rows
    if table.header is not None:
        _tell(table, np.flatnonzero(grid.codes[: table.header].any(axis=1)), "a title", notes)
        again = (grid.codes[rows] == grid.codes[table.header]).all(axis=1)
        _tell(table, rows[again], "the header again", notes)
        rows = rows[~again]
    index, texts = grid.distinct(grid.codes[np.ix_(rows, layout.quantity)])
    numeric = np.array([kind(x) == "number" or is_missing(x) for x in texts], bool)
    counts = numeric[index].any(axis=1)
    if not counts.any():
        if any(texts):
            return rows  # The first bad cell is reported later.
        raise ValueError(f"There are no quantities in {table.name_columns(layout.quantity)}.")
    inside = np.logical_or.accumulate(counts) & np.logical_or.accumulate(counts[::-1])[::-1]
    if layout.across:
        # Among the data, a row with only a name is an item that never sold.
        text = ~inside & ~_has_digits(table, rows, layout.quantity, ~inside)
        if layout.item is not None and table.header is not None and table.headings[layout.item]:
            for row in rows[grid.codes[rows, layout.item] == grid.codes[table.header, layout.item]]:
                if grid.row(row)[layout.quantity[0]][:1].isdecimal() and not text[rows == row]:
                    raise ValueError(
                        f"Row {row + grid.first_row} starts a second table. Keep one to a sheet."
                    )
    else:
        dated = np.zeros(len(rows), bool)
        if layout.period:
            cells = grid.codes[rows[~inside], layout.period[-1]]
            dated[~inside] = [kind(grid.texts[x]) in ("period", "number") for x in cells]
        if layout.item is not None:  # "Exported on, 2024-05-01" has a date, but no item's name.
            items = grid.codes[rows, layout.item]
            dated &= np.isin(items, items[inside]) | grid.codes[rows, layout.quantity[0]].astype(
                bool
            )
        if not layout.period:
            cells = grid.codes[rows[~inside], layout.quantity[0]]
            dated[~inside] = [bool(re.match(r"[\d#]", grid.texts[x])) for x in cells]
        text = ~inside & ~dated
    _tell(table, rows[text], "text", notes)
    return rows[~text]


def _has_digits(table: Table, rows: Ints, columns: list[int], among: Mask) -> Mask:
    found = np.zeros(len(rows), bool)
    for at in np.flatnonzero(among):
        cells = table.grid.row(rows[at])
        found[at] = np.mean([bool(re.search(r"\d", cells[x])) for x in columns]) > 0.5
    return found


def with_period(
    table: Table, layout: Layout, rows: Ints, label: Ints, periods: Periods, notes: list[str]
) -> Mask:
    """Return which rows have a period. Each of the others must be a total, text or a footer."""
    grid, valid = table.grid, periods.valid[label]
    last = np.flatnonzero(valid).max(initial=-1)
    items = set() if layout.item is None else set(grid.codes[rows[valid], layout.item].tolist())
    items.discard(0)
    found: dict[str, list[int]] = {"totals": [], "text": [], "a footer": []}
    previous = -1
    for at in np.flatnonzero(~valid).tolist():
        row, text = rows[at], periods.texts[label[at]]
        cells = grid.row(row)
        known = layout.item is not None and grid.codes[row, layout.item] in items
        # In a row of a known item, "Total" counts only where the period should be.
        labels = [text] if known and text else cells
        amounts = [cells[column] for column in layout.quantity]
        if periods.coarser[label[at]] or any(map(says_total, labels)):
            reason = "totals"
        elif last >= 0 and not any(kind(amount) == "number" for amount in amounts):
            reason = "text"
        elif not text and _adds_up(table, rows[previous + 1 : at], layout.quantity[0], amounts[0]):
            reason = "totals"
        elif at > last >= 0 and not known and not re.search(r"\d", text) and not _lone(cells, text):
            reason = "a footer"
        else:
            like = f" like {quoted(periods.texts[label[last]])}" if last >= 0 else ""
            problem = f"{quoted(text)} is not a date or period{like}" if text else "no period"
            raise ValueError(f"{table.where(row, layout.period[-1])}: {problem}. Correct the cell.")
        found[reason].append(row)
        previous = at
    if last < 0:
        raise ValueError(f"There are no periods in {table.name_columns(layout.period)}.")
    if layout.item is None and len(layout.quantity) == 1:
        between = [row for row in found["text"] if rows[0] < row < rows[last]]
        if between and len(np.unique(label[valid])) < valid.sum():
            raise ValueError(
                f"Row {between[0] + grid.first_row} seems to start a section, and periods repeat. "
                "Put each item's name in a column beside its rows."
            )
    for reason, aside in found.items():
        _tell(table, np.array(aside, int), reason, notes)
    return valid


def _lone(cells: list[str], period: str) -> bool:
    """Whether a row holds nothing but numbers, and so has no claim to be a footer."""
    return not period and all(kind(text) != "text" for text in cells)


def _adds_up(table: Table, rows: Ints, column: int, amount: str) -> bool:
    """Whether `amount` is the sum of this column over `rows`."""
    index, texts = table.grid.distinct(table.grid.codes[rows, column])
    for mark in ".,":
        total = np.array([value(text, mark) or 0.0 for text in texts])[index].sum()
        if len(rows) > 1 and np.isclose(total, value(amount, mark) or np.nan):
            return True
    return False


def check_lengths(table: Table, rows: Ints) -> None:
    """Refuse a line with more cells than the header, because its cells may have shifted."""
    grid = table.grid
    if not grid.separator:
        return
    lengths = grid.lengths[rows]
    usual = int(np.bincount(lengths).argmax())
    width = usual if table.header is None else int(grid.lengths[table.header])
    shifted = grid.codes[rows, width:].any(axis=1)
    if not grid.codes[rows, width - 1].all():  # A shift can hide in a last column that is blank.
        shifted |= lengths > max(width, usual)
    if shifted.any():
        at = shifted.argmax()
        raise ValueError(
            f"Row {rows[at] + grid.first_row} has {lengths[at]} cells where {width} are expected. "
            f"Put quotes around any name or number that contains {grid.separator!r}."
        )


def _tell(table: Table, rows: Ints, reason: str, notes: list[str]) -> None:
    if len(rows):
        first = quoted(" | ".join(filter(None, table.grid.row(rows[0]))))
        notes.append(f"Set aside as {reason}: {table.grid.name_rows(rows)} ({first}).")
