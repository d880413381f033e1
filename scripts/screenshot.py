"""Make the README's screenshot and animation with the real page: `python -m scripts.screenshot`."""

from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.report import serving
from tests.browser.chromium import launch

IMAGES = Path(__file__).parent.parent / "docs" / "images"
LINK = "#network=figure-3&step=3&beat=1"


def photograph(address: str) -> None:
    with sync_playwright() as playwright:
        browser = launch(playwright)
        page = browser.new_page(viewport={"width": 1366, "height": 768}, device_scale_factor=1.5)
        page.goto(address + LINK)
        page.wait_for_selector(".candidates tbody tr")
        page.wait_for_selector(".drawing[aria-busy=false]")
        page.screenshot(path=IMAGES / "screenshot.png")

        for button in ("Export", "Animation…"):
            page.get_by_role("button", name=button, exact=True).click()
        with page.expect_download(timeout=120_000) as download:
            page.get_by_role("button", name="Make the GIF").click()
        download.value.save_as(IMAGES / "figure-3.gif")


def main() -> None:
    with serving() as server:
        photograph(f"{server.url}/")


if __name__ == "__main__":
    main()
