from contextlib import contextmanager

import pytest
from playwright.sync_api import BrowserContext, Page, expect, sync_playwright

from tests.browser.chromium import PROJECTOR, launch
from tests.browser.driver import App

# CI shares its cores among several browsers and servers.
expect.set_options(timeout=15_000)

# What these do to a tab outlasts a page load, so a test that calls one is the tab's last.
LASTING = {
    Page: "add_init_script close expose_function on once route set_extra_http_headers",
    BrowserContext: "add_cookies add_init_script close grant_permissions new_cdp_session "
    "new_page on route set_offline",
}


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def spare_tabs():
    """A used tab has Plotly compiled, and opens the page in a third of a new one's time."""
    return []


@pytest.fixture
def allowed_errors():
    """Add a few words of each console error that the test means to cause."""
    return []


@pytest.fixture
def page(browser, spare_tabs, server, allowed_errors):
    """An empty tab at a projector's size, with nothing stored. Any error on it fails the test."""
    tab = spare_tabs.pop() if spare_tabs else browser.new_context(viewport=PROJECTOR).new_page()
    with _no_errors(tab, allowed_errors), _lasting_calls(tab) as calls:
        yield tab
    if calls or len(tab.context.pages) != 1:
        tab.context.close()
        return
    # Unlike about:blank, a page of the same origin keeps the browser's process.
    tab.goto(f"{server}/healthz")
    tab.evaluate("localStorage.clear(), sessionStorage.clear()")
    tab.set_viewport_size(PROJECTOR)
    tab.emulate_media(media="null", color_scheme="light", reduced_motion="no-preference")
    tab.mouse.up()
    tab.mouse.move(0, 0)
    spare_tabs.append(tab)


@pytest.fixture
def app(page, server):
    return App(page, server)


@pytest.fixture
def phone(browser, server, allowed_errors):
    """As `app`, on a touch screen 390 pixels wide."""
    screen = {"width": 390, "height": 844}
    with browser.new_context(viewport=screen, has_touch=True, is_mobile=True) as context:
        tab = context.new_page()
        with _no_errors(tab, allowed_errors):
            yield App(tab, server)


@contextmanager
def _no_errors(tab, allowed):
    errors = []

    def note(line):
        # The page that a spare tab waits on has no icon, and the complaint may come late.
        if line.type == "error" and not line.location["url"].endswith("/favicon.ico"):
            errors.append(f"{line.text} at {line.location}")

    listeners = {
        "pageerror": lambda error: errors.append(error.stack or error.message),
        "console": note,
    }
    for event, listener in listeners.items():
        tab.on(event, listener)
    yield
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert [text for text in errors if not any(words in text for words in allowed)] == []


@contextmanager
def _lasting_calls(tab):
    calls = []

    def noted(method):
        def call(*arguments, **keywords):
            calls.append(method)
            return method(*arguments, **keywords)

        return call

    with pytest.MonkeyPatch.context() as patch:
        for owner, names in (LASTING | {type(tab.clock): "install set_fixed_time"}).items():
            for name in names.split():
                patch.setattr(owner, name, noted(getattr(owner, name)))
        yield calls
