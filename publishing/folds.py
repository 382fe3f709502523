"""A fold that spans several cells, code included, and opens without JavaScript."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective


class Fold(nodes.General, nodes.Element):
    """A summary line and what it hides."""


class Summary(nodes.General, nodes.TextElement):
    """The line that stays in view."""


class _End(nodes.General, nodes.Element):
    pass


class _StartDirective(SphinxDirective):
    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        text, messages = self.state.inline_text(self.arguments[0], self.lineno)
        return [Fold("", Summary("", "", *text)), *messages]


class _EndDirective(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        return [_End()]


def _gather(app: Sphinx, doctree: nodes.document) -> None:
    """Move what lies between each start and its end into the fold."""
    for fold in list(doctree.findall(Fold)):
        parent = fold.parent
        after = parent.index(fold) + 1
        while not isinstance(node := parent.pop(after), _End):
            fold.append(node)


def _writes(before: str, after: str) -> tuple[Any, Any]:
    return (lambda self, node: self.body.append(before), lambda self, node: self.body.append(after))


def setup(app: Sphinx) -> None:
    """Register `fold-start` and `fold-end`."""
    app.add_directive("fold-start", _StartDirective)
    app.add_directive("fold-end", _EndDirective)
    app.add_node(
        Fold,
        html=_writes('<details class="tbs-fold">', "</details>"),
        latex=_writes("\n\\par\n", "\n\\par\\medskip\n"),
    )
    app.add_node(
        Summary,
        html=_writes("<summary>", "</summary>"),
        latex=_writes("\\noindent\\textbf{", "}\\par\\nopagebreak\n"),
    )
    app.connect("doctree-read", _gather)
