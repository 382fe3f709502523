"""`python -m publishing.case SEED ...` writes a handout and an answer key for each seed."""

import argparse
import sys
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from publishing import address, notebooks, runner

CASE = notebooks.ROOT / "chapters" / "case-study.ipynb"


def handout(key: NotebookNode, seed: int) -> NotebookNode:
    """The brief and questions alone: text from the cells tagged `handout`, and no code."""
    texts = [f"# A sourcing case, version {seed}"]
    for cell in key.cells:
        if "handout" in notebooks.tags(cell):
            if cell.cell_type == "markdown":
                texts.append(cell.source)
            else:
                texts += [output.data["text/markdown"] for output in cell.outputs]
    cells = [new_markdown_cell(text) for text in texts]
    cells += [new_code_cell(address.pinned().setup_code()), new_code_cell("import tbs")]
    return new_notebook(cells=cells, metadata={"kernelspec": key.metadata.kernelspec})


def write(seed: int, folder: Path) -> tuple[Path, Path]:
    """Run the case with one seed's numbers. Returns the handout's path and the key's."""
    paths = folder / f"handout-{seed}.ipynb", folder / f"key-{seed}.ipynb"
    folder.mkdir(parents=True, exist_ok=True)
    key = runner.execute(CASE, parameters={"seed": seed})
    nbformat.write(handout(key, seed), paths[0])
    nbformat.write(address.pinned().stamp(key), paths[1])
    return paths


def main() -> None:
    """Write the versions named on the command line to _build/case."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", nargs="+", type=int, metavar="SEED")
    seeds = parser.parse_args().seeds
    if min(seeds) < 1:
        parser.error("a seed must be 1 or more; 0 is the version that is worked in the book")
    for seed in seeds:
        try:
            paths = write(seed, notebooks.ROOT / "_build" / "case")
        except runner.ChapterError as error:
            sys.exit(f"seed {seed}: {error}")
        print(*(path.relative_to(notebooks.ROOT) for path in paths))


if __name__ == "__main__":
    main()
