"""Finds a browser for the tests and the screenshot."""

import os
import shutil

from playwright.sync_api import Browser, Error, Playwright, ViewportSize

# The headless shell is the same engine without the browser around it, and is quicker.
NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
PROJECTOR = ViewportSize(width=1366, height=768)


def launch(playwright: Playwright) -> Browser:
    """$GREEDYSCOPE_BROWSER, else a Chromium on the PATH, else Playwright's own."""
    path = os.environ.get("GREEDYSCOPE_BROWSER") or next(
        filter(None, map(shutil.which, NAMES)), None
    )
    try:
        # A machine without a GPU would emulate one, at a cost to every frame.
        return playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
    except Error as error:
        raise RuntimeError(
            f"No browser could be started ({path or 'none is on the PATH'}). Install Chromium or "
            "Chrome, set GREEDYSCOPE_BROWSER to its program, or run "
            f"`python -m playwright install chromium`.\n{error.message}"
        ) from None
