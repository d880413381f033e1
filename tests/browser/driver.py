"""The page as a user meets it: what is drawn and written, and what can be pressed."""

import json
import random
from urllib.parse import urlencode

from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

# Each arc is one subpath of a stroked shape, so its moves count the arcs.
COUNT_ARCS = """() => {
  const counts = [0, 0, 0];
  for (const path of document.querySelectorAll(".drawing .shapelayer path")) {
    const { stroke, strokeWidth, strokeDasharray } = getComputedStyle(path);
    if (parseFloat(strokeWidth) === 0) continue;
    const arcs = path.getAttribute("d").match(/M/g).length;
    if (stroke === "rgb(128, 128, 128)") counts[strokeDasharray === "none" ? 1 : 0] += arcs;
    if (stroke === "rgb(0, 0, 179)" && strokeDasharray === "none") counts[2] += arcs;
  }
  return counts;
}"""

LABELS = """() => [...document.querySelectorAll(".drawing .labels text")].map((label) => {
  const ink = label.getAttribute("class");
  const { x, y, width, height } = label.getBoundingClientRect();
  return { text: label.textContent, x: x + width / 2, y: y + height / 2, width, height, ink };
})"""

AXE = """async ([within, runOnly]) => {
  const options = { resultTypes: ["violations"], preload: false, ...(runOnly && { runOnly }) };
  // Plotly's hundreds of elements lie inside one labelled image.
  const { violations } = await axe.run({ include: within, exclude: ".drawing .plot" }, options);
  const { theme } = document.documentElement.dataset;
  return violations
    .flatMap(({ id, nodes }) => nodes.map((node) => ({ id, ...node })))
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, target, failureSummary }) => `${id} (${theme}) at ${target}: ${failureSummary}`);
}"""


class App:
    def __init__(self, page, server):
        self.page = page
        self.server = server
        self.heading = page.locator("#panel-step h2")
        self.sentence = page.locator(".sentence")
        self.caption = page.locator(".sets p")
        self.notice = page.locator("#notice")

    def open(self, heading="Start", **link):
        self.page.goto(f"{self.server}/#{urlencode(link)}" if link else self.server)
        # Another fragment loads no page, so the last network may still be on show.
        expect(self.notice.locator(".busy")).to_have_count(0)
        self.reach(heading)

    def reach(self, heading):
        """Wait until the Step panel's heading has these words, and the drawing has caught up."""
        expect(self.heading).to_contain_text(heading)
        self.drawn()

    def drawn(self):
        expect(self.page.locator("#slot-figure > .drawing")).to_have_attribute("aria-busy", "false")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def click(self, button):
        self.page.get_by_role("button", name=button, exact=True).click()

    def menu(self, name):
        return self.page.get_by_role("combobox", name=name, exact=True)

    def choose(self, menu, item):
        """Pick an item from one of the header's menus."""
        self.page.locator("header button.opens").get_by_text(menu, exact=True).click()
        self.page.locator(".menu:popover-open").get_by_role("button", name=item, exact=True).click()

    def theme(self, name):
        """Turn the system's colours "light" or "dark", and wait for the page to follow."""
        self.page.emulate_media(color_scheme=name)
        expect(self.page.locator("html")).to_have_attribute("data-theme", name)

    def axe(self, within="html"):
        """Fail on anything serious or critical that axe-core finds in either theme."""
        if self.page.evaluate("typeof axe") == "undefined":
            self.page.evaluate(AXE_SCRIPT)
        shown = self.page.locator("html").get_attribute("data-theme")
        faults = self.page.evaluate(AXE, [within, None])
        # Colours are all that a theme changes.
        self.theme("dark" if shown == "light" else "light")
        faults += self.page.evaluate(AXE, [within, ["color-contrast", "link-in-text-block"]])
        self.theme(shown)
        assert not faults, "\n".join(faults)

    def arcs(self):
        """How many dashed, grey and blue arcs are in the document."""
        self.drawn()
        return tuple(self.page.evaluate(COUNT_ARCS))

    def labels(self):
        """The drawing's texts, each with its centre and size on the page."""
        self.drawn()
        return self.page.evaluate(LABELS)

    def node(self, name):
        """Where a node is on the page. It must be large enough to hold its name."""
        names = (label for label in self.labels() if label["ink"] in ("name", "sourceName"))
        return next((label["x"], label["y"]) for label in names if label["text"] == name)

    def upload(self, name, content):
        text = content if isinstance(content, str) else json.dumps(content)
        with self.page.expect_file_chooser() as chooser:
            self.click("Upload")
        chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})

    def drop(self, name, text):
        transfer = self.page.evaluate_handle(
            """([name, text]) => {
              const transfer = new DataTransfer();
              transfer.items.add(new File([text], name));
              return transfer;
            }""",
            [name, text],
        )
        for kind in ("dragenter", "dragover", "drop"):
            self.page.dispatch_event("main", kind, {"dataTransfer": transfer})

    def store(self, network):
        """Put a network document on the server, and return its id."""
        return self.page.request.post(f"{self.server}/api/networks", data=network).json()["id"]


def grid(side, seed=0, slacks=1, generators=0):
    """A square grid with random costs and demands, and coordinates."""
    rng = random.Random(seed)
    cells = [(x, y) for x in range(side) for y in range(side)]
    nodes = [{"id": f"n{x}.{y}", "x": x, "y": y, "demand": rng.uniform(1, 9)} for x, y in cells]
    for place, node in enumerate(rng.sample(nodes, slacks + generators)):
        node |= {"slack": True, "demand": 0} if place < slacks else {"supply": rng.uniform(10, 40)}
    lines = [
        {"from": f"n{x}.{y}", "to": f"n{x + dx}.{y + dy}", "cost": rng.uniform(0.1, 2)}
        for x, y in cells
        for dx, dy in ((1, 0), (0, 1))
        if max(x + dx, y + dy) < side
    ]
    return {"name": "Grid", "nodes": nodes, "lines": lines}
