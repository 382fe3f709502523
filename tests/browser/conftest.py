import os

import pytest

from publishing import browser as chromium
from publishing.serve import SITE


@pytest.fixture(scope="session")
def browser():
    built = (SITE / "index.html").exists()
    if not (built and chromium.find()):
        stop = pytest.fail if os.environ.get("TBS_REQUIRE_BROWSER") else pytest.skip
        stop("no Chromium is on the path" if built else "the site is not built: make book")
    with chromium.launched() as app:
        yield app


@pytest.fixture(scope="session")
def site(browser):
    with chromium.served() as address:
        yield address


@pytest.fixture
def visit(browser, site):
    """Open a page, and fail afterwards on any outside request, failed request or script error."""
    contexts, problems = [], []

    def check(route):
        if route.request.url.startswith((site, "file:")):
            route.continue_()
        else:
            problems.append(f"outside request: {route.request.url}")
            route.abort()

    def open_page(path, **options):
        context = browser.new_context(**{"viewport": {"width": 1280, "height": 900}} | options)
        contexts.append(context)
        context.set_default_timeout(60_000)
        context.route(lambda url: not url.startswith(site), check)
        context.on("response", lambda r: r.status >= 400 and problems.append(f"{r.status} {r.url}"))
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.goto(path if "://" in path else f"{site}chapters/{path}")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []
