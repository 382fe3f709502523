"""`python -m publishing.student` writes the chapters, without solutions, to _build/student."""

import re
import shutil
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from publishing import address, notebooks

_COPIED = ("notation.md", "references.md")
# Links to the pages that exist only on the site.
_SITE_ONLY = re.compile(r"\[([^]]+)\]\((?:api|instructors|what-reproduces)\.md[^)]*\)")


def without_solutions(notebook: NotebookNode) -> NotebookNode:
    """Drop the solutions, and leave an empty cell after each exercise."""
    cells = []
    for cell in notebook.cells:
        if "solution" not in notebooks.tags(cell):
            cells.append(cell)
        if "exercise" in notebooks.tags(cell):
            cells.append(new_code_cell())
    notebook.cells = cells
    return notebook


def write_all(folder: Path) -> None:
    """Write every student notebook, and the reference pages that they link to."""
    folder.mkdir(parents=True, exist_ok=True)
    source = address.pinned()
    for chapter in notebooks.chapters():
        notebook = source.stamp(without_solutions(notebooks.read(chapter)))
        for cell in notebooks.cells(notebook, "markdown"):
            cell.source = _SITE_ONLY.sub(r"\1", cell.source)
        nbformat.write(notebook, folder / chapter.name)
    for name in _COPIED:
        shutil.copy(notebooks.ROOT / "chapters" / name, folder)


if __name__ == "__main__":
    write_all(notebooks.ROOT / "_build" / "student")
    print("The student notebooks are in _build/student")
