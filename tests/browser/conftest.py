import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import launch
from tests.browser.driver import App

# CI shares its cores among several browsers and servers.
expect.set_options(timeout=15_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        yield chromium
        chromium.close()


@pytest.fixture
def allowed_errors():
    """Add a few words of each console error that the test means to cause."""
    return []


@pytest.fixture
def page(browser, allowed_errors):
    """A fresh tab at a projector's size. Any error on it fails the test."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    tab = context.new_page()
    errors = []
    tab.on("pageerror", lambda error: errors.append(error.stack or error.message))
    tab.on("console", lambda line: errors.append(line.text) if line.type == "error" else None)
    yield tab
    context.close()
    assert [text for text in errors if not any(words in text for words in allowed_errors)] == []


@pytest.fixture
def app(page, server):
    return App(page, server)
