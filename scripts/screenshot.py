"""Take the README's screenshot from the real page: `python -m scripts.screenshot`."""

import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.chromium import launch

IMAGE = Path(__file__).parent.parent / "docs" / "images" / "screenshot.png"
LINK = "#network=figure-3&step=3&beat=1"


def photograph(address: str) -> None:
    with sync_playwright() as playwright:
        browser = launch(playwright)
        page = browser.new_page(viewport={"width": 1366, "height": 768}, device_scale_factor=1.5)
        page.goto(address + LINK)
        page.wait_for_selector(".candidates tbody tr")
        page.wait_for_selector(".drawing[aria-busy=false]")
        page.screenshot(path=IMAGE)


def main() -> None:
    with tempfile.TemporaryDirectory() as data:
        command = [sys.executable, "-m", "greedyscope", "serve", "--port", "0", "--data", data]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                words = server.stdout.readline().split()
                photograph(next(word for word in words if word.startswith("http://")))
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
