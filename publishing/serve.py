"""`python -m publishing.serve [PORT]` serves the built site to this computer alone."""

import argparse
import contextlib
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from publishing.notebooks import ROOT

SITE = ROOT / "_build" / "html"


class _Handler(SimpleHTTPRequestHandler):
    def guess_type(self, path: Any) -> str:
        # A browser refuses a module of the wrong type, and Windows often has it wrong.
        known = {".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm"}
        return known.get(Path(path).suffix) or super().guess_type(path)

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # The reader left before a download ended.
            super().handle()

    def log_message(self, *_: Any) -> None:
        """Keep the terminal quiet."""


def server(folder: Path, port: int = 0) -> ThreadingHTTPServer:
    """A server for a folder, on a free port unless one is given."""
    return ThreadingHTTPServer(("127.0.0.1", port), partial(_Handler, directory=str(folder)))


def main() -> None:
    """Serve until interrupted."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("port", nargs="?", type=int, default=8000)
    port = parser.parse_args().port
    if not (SITE / "index.html").exists():
        sys.exit("The site is not built yet: run `make book`.")
    try:
        site = server(SITE, port)
    except OSError:
        site = server(SITE)
    print(f"The book is at http://127.0.0.1:{site.server_port}/ (Ctrl-C stops it)", flush=True)
    with site, contextlib.suppress(KeyboardInterrupt):
        site.serve_forever()


if __name__ == "__main__":
    main()
