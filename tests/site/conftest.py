"""Opens the built site from its folder in a headless Chromium, as a reader with no network would."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def site():
    return Path(os.environ["DESCENT_SITE"]).resolve()


@pytest.fixture(scope="session")
def browser():
    chromium = shutil.which("chromium")
    assert chromium, "these tests need chromium on the PATH"
    with sync_playwright() as playwright:
        # Chromium's sandbox does not start as root.
        yield playwright.chromium.launch(
            executable_path=chromium,
            chromium_sandbox=os.geteuid() != 0,
            args=["--disable-gpu", "--disable-quic"],
        )


@pytest.fixture
def page(browser, site):
    """Any test fails if a script throws, or if the page asks for what is not a file of the site."""
    context = browser.new_context(offline=True)
    page = context.new_page()
    requests, faults = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: faults.append(error.message))
    yield page
    context.close()
    files = {path.as_uri() for path in site.rglob("*")}
    assert {url.split("#")[0].split("?")[0] for url in requests} <= files
    assert faults == []


@pytest.fixture
def player(page, site):
    page.goto((site / "presets.html").as_uri())
    return page
