"""The system's Chromium, for the browser tests and the benchmark."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Thread
from typing import Any

from publishing import serve

_NAMES = ("chromium", "google-chrome", "chromium-browser")


def find() -> str | None:
    """The browser named by TBS_BROWSER, or the first on the path."""
    return os.environ.get("TBS_BROWSER") or next(filter(None, map(shutil.which, _NAMES)), None)


@contextmanager
def launched() -> Iterator[Any]:
    """A headless Playwright browser."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=find()) as app:
        yield app


@contextmanager
def served(site: Path = serve.SITE) -> Iterator[str]:
    """The site's address, under a sub-path as on GitHub Pages."""
    with serve.server(site.parent) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        finally:
            server.shutdown()
