import json
from pathlib import Path

from playwright.sync_api import expect

RELEASED = Path(__file__).parents[1] / "released"


def test_a_version_1_link_leads_to_the_same_step(app, page, server):
    def fixture(name):
        return json.loads((RELEASED / name).read_text(encoding="utf-8"))

    app.store(fixture("document-1.json"))
    for link, closed in fixture("links-1.json").items():
        page.goto(f"{server}/{link}")
        expect(app.caption.last).to_have_text(closed)
