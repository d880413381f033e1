import io
import json

from PIL import Image, ImageSequence
from playwright.sync_api import expect

import greedyscope
from tests.browser.driver import grid
from tests.browser.exported import BLUE, FORWARD, GREY, SVG, Svg, chain, download, saved

# The policy lets the page show its preview, but not fetch it.
KEEP_BLOB = """() => {
  const create = URL.createObjectURL;
  URL.createObjectURL = (blob) => create((window.lastBlob = blob));
}"""
HALO = "#d0d8fc"
SELECTED, CANDIDATES = FORWARD["selected"], FORWARD["candidates"]


def test_a_step_holds_the_right_arcs_as_svg_and_png(app):
    app.open("Step 3", step=3, beat=1)
    app.theme("dark")
    app.choose("Export", "This step…")
    name, content = download(app.page, lambda: app.click("SVG"))
    svg = Svg(content)
    assert name == "figure-3-step-3c.svg"
    assert set(svg.curves(BLUE)) == set(SELECTED[:2])
    assert set(svg.curves(HALO)) == set(CANDIDATES[2])
    observed = {arc for offered in CANDIDATES[:3] for arc in offered}
    assert set(svg.curves(GREY)) == observed - set(SELECTED[:2])
    assert len(svg.curves(GREY, dashed=True)) == 18 - len(observed)
    assert svg.texts("caption")[-1] == "S2 = {(1→6), (2→6)}"
    assert "+7" in svg.texts()
    assert not any(word in content for word in (b"var(", b"href", b"@import", b"@font-face"))

    png = Image.open(io.BytesIO(saved(app, "PNG")))
    assert png.size == tuple(3 * length for length in svg.size)
    assert svg.blue_in(png) == set(SELECTED[:2])
    app.axe("dialog")

    app.menu("Colours").select_option("Dark")
    assert Svg(saved(app, "SVG")).root.find(f"{SVG}rect").get("fill") != "#ffffff"


def test_a_strip_in_paper_style_is_figure_3(app):
    app.open()
    app.choose("Export", "Strip of steps…")
    app.page.locator("dialog").get_by_label("Paper style").check()
    svg = Svg(saved(app, "SVG"))
    for panel, closed in enumerate((0, 0, 1, 5)):
        assert set(svg.curves(BLUE, panel)) == set(SELECTED[:closed])
        assert not svg.curves(HALO, panel)
        assert sorted(svg.texts(panel=panel)) == list("123456")
    assert set(svg.curves(GREY, 1)) == set(CANDIDATES[0])
    assert svg.texts("caption", 1)[0] == "(b) Step 1, the candidates"

    steps = app.page.get_by_role("textbox", name="Steps")
    for text, fault in (
        ("9", "no step 9"),
        ("x", "not a step"),
        ("", "Name the"),
        ("0-5 " * 5, "24"),
    ):
        steps.fill(text)
        expect(app.page.locator("dialog [role=status]")).to_contain_text(fault)
        expect(app.page.get_by_role("button", name="SVG", exact=True)).to_be_disabled()
    steps.fill("4 - 5, 2")
    app.menu("Caption").select_option("The sentence")
    svg = Svg(saved(app, "SVG"))
    assert [len(svg.curves(BLUE, panel)) for panel in range(len(svg.panels))] == [4, 5, 2]
    assert "2→6 is chosen" in " ".join(svg.texts("caption", 2))


def test_the_animation_and_the_trace_hold_the_whole_run(app):
    app.open("Result", step="end")
    app.choose("Export", "Animation…")
    app.page.evaluate(KEEP_BLOB)
    app.menu("Beats a second").select_option("5")
    svg = Svg(app.page.evaluate("lastBlob.text()").encode())

    app.page.get_by_role("button", name="Make the GIF").evaluate("b => (b.click(), b.click())")
    expect(app.page.locator("dialog [role=status]")).to_contain_text("Cancelled")

    gif = Image.open(io.BytesIO(saved(app, "Make the GIF")))
    frames = [(svg.blue_in(frame), frame.info["duration"]) for frame in ImageSequence.Iterator(gif)]
    closed = [set(SELECTED[: beat // 2]) for beat in range(12)]
    assert frames == list(zip(closed, [200] * 11 + [3000], strict=True))
    assert gif.info["loop"] == 0

    app.press("Escape")
    name, content = download(app.page, lambda: app.choose("Export", "Trace"))
    events = [
        event.model_dump(mode="json") for event in greedyscope.run(greedyscope.example("figure-3"))
    ]
    assert name == "figure-3-trace.jsonl"
    assert [json.loads(line) for line in content.splitlines()] == events


def test_markup_in_names_stays_text(app):
    names = ["</text>", "<b>&amp;", '"/><a>', "]]>", "--><g>", "a\u2028b"]
    app.open("Result", network=app.store(chain(names, "</title><script>../x")), step="end")
    app.choose("Export", "This step…")
    name, content = download(app.page, lambda: app.click("SVG"))
    svg = Svg(content)
    assert name == "title-script-x-result.svg"
    assert set(names) <= set(svg.texts())
    assert svg.root.find(f"{SVG}title").text == "</title><script>../x: Result"
    tags = {element.tag.removeprefix(SVG) for element in svg.root.iter()}
    assert tags == {"svg", "title", "rect", "g", "clipPath", "path", "text", "tspan"}
    assert Image.open(io.BytesIO(saved(app, "PNG"))).width == 3 * svg.size[0]

    app.press("Escape")
    _, trace = download(app.page, lambda: app.choose("Export", "Trace"))
    assert list(json.loads(trace.decode().splitlines()[0])["values"]) == names


def test_a_large_network_is_whole_or_as_zoomed(app):
    side = 24
    app.open("Result", network=app.store(grid(side)), step="end")
    _, trace = download(app.page, lambda: app.choose("Export", "Trace"))
    events = [json.loads(line) for line in trace.splitlines()]
    assert (events[0]["sets"], len(events)) == ("delta", side**2 + 1)

    for _ in range(3):
        app.click("Zoom in")
    app.choose("Export", "This step…")

    def selected():
        paths = Svg(saved(app, "SVG")).panels[0].iter(f"{SVG}path")
        return sum(path.get("d").count("M") for path in paths if path.get("stroke") == BLUE)

    assert 0 < selected() < side**2 / 2
    app.menu("Show").select_option("The whole network")
    assert selected() == side**2 - 1
