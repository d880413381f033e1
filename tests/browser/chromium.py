"""Finds a browser for the tests and the screenshot."""

import os
import shutil

from playwright.sync_api import Browser, Error, Playwright

NAMES = ("chromium", "chromium-browser", "google-chrome")


def launch(playwright: Playwright) -> Browser:
    """$GREEDYSCOPE_BROWSER, else a Chromium on the PATH, else Playwright's own."""
    path = os.environ.get("GREEDYSCOPE_BROWSER") or next(
        filter(None, map(shutil.which, NAMES)), None
    )
    try:
        return playwright.chromium.launch(executable_path=path)
    except Error as error:
        raise RuntimeError(
            f"No browser could be started ({path or 'none is on the PATH'}). Install Chromium or "
            "Chrome, set GREEDYSCOPE_BROWSER to its program, or run "
            f"`python -m playwright install chromium`.\n{error.message}"
        ) from None
