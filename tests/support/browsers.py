"""The one place that starts a browser: for the tests, the benchmarks and the website."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright


def _found(*names):
    return next(filter(None, map(shutil.which, names)), None)


def _needs(name, path):
    spared = not path and not os.environ.get("DPNSGA3_REQUIRE_BROWSER")
    return pytest.mark.skipif(spared, reason=f"{name} is not on the PATH")


CHROMIUM = _found("chromium", "chromium-browser", "google-chrome")
FIREFOX = _found("firefox-esr", "firefox")
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
needs_chromium, needs_firefox = _needs("Chromium", CHROMIUM), _needs("Firefox", FIREFOX)
expect.set_options(timeout=60_000)


def chromium(*flags, **options):
    """The system's Chromium, as Playwright's browser."""
    return _start("chromium", CHROMIUM, args=[*QUIET, *flags], **options)


def firefox(**options):
    """The system's Firefox, driven by WebDriver BiDi and not by Playwright's patched build."""
    return _start("firefox", FIREFOX, channel="moz-firefox", **options)


@contextmanager
def _start(kind, path, **options):
    if not path:
        raise FileNotFoundError(f"{kind.title()} is needed here, but is not on the PATH.")
    with sync_playwright() as playwright:
        browser = playwright[kind].launch(executable_path=path, **options)
        yield browser
        browser.close()


@contextmanager
def launch(start=chromium, **options):
    """A context in the browser that `start` opens, with Playwright's options."""
    with start() as browser:
        context = browser.new_context(**options)
        context.set_default_timeout(120_000)
        yield context
