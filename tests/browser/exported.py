"""Reads exported files as another program would, with none of the page's code."""

import json
import math
import re
from itertools import pairwise
from pathlib import Path

from defusedxml import ElementTree

FIGURE_3 = json.loads((Path(__file__).parents[1] / "cases/figure-3/expected.json").read_text())
FORWARD = FIGURE_3["runs"][0]
SVG = "{http://www.w3.org/2000/svg}"
BLUE, GREY = "#0000b3", "#808080"


def download(page, action):
    with page.expect_download(timeout=120_000) as started:
        action()
    return started.value.suggested_filename, started.value.path().read_bytes()


def saved(app, button):
    return download(app.page, lambda: app.click(button))[1]


def chain(names, name):
    """Two rows of nodes with these names, joined in order."""
    half = (len(names) + 1) // 2
    nodes = [
        {"id": id, "x": min(i, 2 * half - 1 - i), "y": i // half, "demand": 1}
        for i, id in enumerate(names)
    ]
    nodes[0] |= {"slack": True, "demand": 0}
    lines = [{"from": a, "to": b, "cost": 1} for a, b in pairwise(names)]
    return {"name": name, "nodes": nodes, "lines": lines}


def arc_between(nodes, start, end):
    return ">".join(min(nodes, key=lambda id: math.dist(nodes[id], at)) for at in (start, end))


def points_of(outline):
    numbers = [float(number) for number in re.findall(r"-?\d+\.?\d*", outline)]
    return list(zip(numbers[::2], numbers[1::2], strict=True))


class Svg:
    def __init__(self, content):
        self.root = ElementTree.fromstring(content)
        self.size = int(self.root.get("width")), int(self.root.get("height"))
        self.panels = self.groups("network")

    def groups(self, kind):
        return [group for group in self.root.iter(f"{SVG}g") if group.get("class") == kind]

    def texts(self, kind="network", panel=0):
        return ["".join(text.itertext()) for text in self.groups(kind)[panel].iter(f"{SVG}text")]

    def curves(self, colour, panel=0, dashed=False):
        """The arcs stroked in a colour, by the names inside their end nodes, with their points."""
        group = self.panels[panel]
        nodes = {
            text.text: (float(text.get("x")), float(text.get("y")))
            for text in group.iter(f"{SVG}text")
            if text.get("fill") in ("#111111", "#ffffff")
        }
        curves = [
            points_of(outline)
            for path in group.iter(f"{SVG}path")
            if path.get("stroke") == colour and bool(path.get("stroke-dasharray")) == dashed
            for outline in path.get("d").split("M")[1:]
        ]
        return {arc_between(nodes, curve[0], curve[-1]): curve for curve in curves}

    def blue_in(self, image):
        """Which of this picture's solid arcs are blue, half way along, in a bitmap of it."""
        scale, pixels, blue = image.width / self.size[0], image.convert("RGB"), set()
        for arc, (a, control, b) in (self.curves(BLUE) | self.curves(GREY)).items():
            x, y = (int(scale * (a[i] + 2 * control[i] + b[i]) / 4) for i in (0, 1))
            if pixels.getpixel((x, y)) == (0, 0, 179):
                blue.add(arc)
        return blue
