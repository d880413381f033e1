from playwright.sync_api import expect

CASE = """function mpc = triangle
mpc.version = '2';
mpc.baseMVA = 10;
mpc.bus = [
  1 3 0    0    0 0 1 1 0 11 1 1.1 0.9;
  2 1 0.2  0.1  0 0 1 1 0 11 1 1.1 0.9;
  3 1 0.3  0.1  0 0 1 1 0 11 1 1.1 0.9;
];
mpc.gen = [1 0 0 10 -10 1 10 1 10 0];
mpc.branch = [
  1 2 0.01 0.01 0 0 0 0 0 0 1 -360 360;
  2 3 0.02 0.01 0 0 0 0 0 0 1 -360 360;
  1 3 0.03 0.01 0 0 0 0 0 0 0 -360 360;
];
"""


def test_a_dropped_case_runs_and_survives_a_reload(app, page):
    app.open()
    app.drop("triangle.m", CASE)
    expect(app.menu("Network").locator(":checked")).to_contain_text("triangle")
    app.reach("2 steps")
    assert app.arcs() == (6, 0, 0)
    page.reload()
    app.reach("2 steps")
    app.press("End")
    app.reach("feasible")
    expect(page.locator(".figures")).to_contain_text("kW")


def test_a_bad_file_names_its_faults_and_the_run_stays(app, allowed_errors):
    allowed_errors.append("status of 4")
    app.open("Step 2 of 5", step=2, beat=1)
    lines = [{"from": "s", "to": "ghost", "cost": 1}, {"from": "phantom", "to": "s", "cost": 1}]
    app.upload("bad.json", {"nodes": [{"id": "s", "slack": True}], "lines": lines})
    for words in ("bad.json", "ghost", "phantom"):
        expect(app.notice).to_contain_text(words)
    assert app.arcs() == (11, 6, 1)
    app.click("Dismiss")
    expect(app.notice).to_be_empty()


def test_scaled_sources_become_substations_in_one_click(app, page):
    app.open()
    nodes = [{"id": "g", "supply": 9}, {"id": "h", "supply": 3}, {"id": "a", "demand": 6}]
    lines = [{"from": source, "to": "a", "cost": 1} for source in "gh"]
    app.upload("surplus.json", {"nodes": nodes, "lines": lines})
    expect(page.locator(".about")).to_contain_text("scaled by 0.5")
    app.reach("2 steps")
    app.click("Make the sources substations")
    app.reach("1 step")
    expect(page.locator(".about")).not_to_contain_text("scaled")


def test_markup_in_names_stays_text(app, page):
    app.open()
    bold, link, image = "<b>s</b>", "<a href=x>&lt;", "<img src=x onerror=alert(1)>"
    nodes = [{"id": bold, "slack": True}, {"id": link, "demand": 1}, {"id": "$c$", "demand": 1}]
    ends = [(bold, link), (link, "$c$"), ("$c$", bold)]
    lines = [{"id": f"{image}{a}", "from": a, "to": b, "cost": 1} for a, b in ends]
    words = dict.fromkeys(("name", "description", "credit"), image)
    app.upload("markup.json", {**words, "nodes": nodes, "lines": lines})
    expect(page.locator(".description")).to_have_text(image)
    app.reach("2 steps")
    app.click("Step forward")
    app.click("Step forward")
    app.reach("the choice")
    assert {bold, link, "$c$"} <= {label["text"] for label in app.labels()}
    for place in (app.sentence, app.caption.last, page.locator("tr.chosen")):
        expect(place).to_contain_text(bold)
    expect(page.locator("img, a[href], .drawing tspan, .sentence b")).to_have_count(0)
