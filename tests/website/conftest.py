"""Make one quick build for all the tests. With DPNSGA3_SITE=DIR, use that build instead."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Page, Route

from tests.support.browsers import chromium
from tests.website.helpers import PHONE
from website import ROOT
from website.serving import server


@pytest.fixture(scope="session")
def site(tmp_path_factory: pytest.TempPathFactory) -> Path:
    if built := os.environ.get("DPNSGA3_SITE"):
        return Path(built).resolve()
    out = tmp_path_factory.mktemp("site")
    options = ["--quick", "--out", str(out), "--repository", "https://github.com/owner/name.git"]
    subprocess.run([sys.executable, "-m", "website", *options], cwd=ROOT, check=True)
    return out


@pytest.fixture(scope="session")
def address(site: Path) -> Iterator[str]:
    with server(site) as address:
        yield address


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser: Browser, address: str) -> Iterator[Page]:
    """A phone. The test fails on a console error, a missing file, or a request to another host."""
    faults = []

    def refuse(route: Route) -> None:
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    def note_message(message):
        if message.type == "error":
            faults.append(message.text)

    def note_response(response):
        if response.status >= 400:
            faults.append(response.url)

    with browser.new_context(viewport=PHONE) as visitor:
        visitor.route(re.compile(f"^(?!{re.escape(address)})http"), refuse)
        page = visitor.new_page()
        page.set_default_timeout(60_000)
        page.on("console", note_message)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("response", note_response)
        yield page
    assert not faults
