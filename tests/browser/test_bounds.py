"""The Bounds tab."""

import re

from playwright.sync_api import expect

from tests.browser.driver import grid


def panel_of(app, heading="Start", **link):
    app.open(heading, **link)
    app.page.get_by_role("tab", name="Bounds").click()
    return app.page.locator("#panel-bounds")


def test_the_ring_reads_violated_here_and_the_numbers_follow_the_playback(app):
    panel = panel_of(app, network="ring")
    expect(panel.locator("h2")).to_have_text("The paper's bound is violated here")
    expect(panel.locator(".number-line li")).to_have_text(
        [
            "meshed lower bound 43.69",
            "optimum without capacities 44",
            "optimum 44",
            "improved 44",
            "greedy f(S) 53",
            "claimed minimum (a/b) f(S) 53",
        ]
    )
    expect(panel.locator(".assumptions .state")).to_have_text(["holds"] * 4)
    expect(panel.locator(".counts dd")).to_have_text(["4"] * 3)

    formulas = panel.locator(".formulas")
    expect(formulas).to_contain_text("No greedy step yet")
    panel.get_by_role("link", name="Go there").click()
    app.reach("Step 2 of 3")
    expect(formulas).to_contain_text("P ≥ 1 − (4 − (4 − 2))(1 − 3/4) = 0.5")
    app.page.get_by_label("Timeline").fill("3.5")
    expect(formulas).to_contain_text("b/a = 2/2 = 1")
    expect(formulas).to_contain_text("P ≥ 1 − (4 − (4 − 2))(1 − 4/4) = 1")
    expect(formulas).to_contain_text("P ≥ 1 − (8 − (4 − 2))(1 − 4/8) = −2")
    figure_4 = panel.get_by_role("img", name="The probability bound")
    expect(figure_4).to_have_attribute("aria-label", re.compile(r"m′/m = 1, P ≥ 1\."))
    expect(figure_4.locator(".point")).to_have_count(1)

    shapes = app.page.locator("#slot-figure .shapelayer path")
    app.drawn()
    bare = shapes.count()
    panel.get_by_label("Lay the optimum over the drawing").check()
    expect(panel).to_contain_text("1 arc of it that the run never observes: a→b")
    expect(shapes).to_have_count(bare + 2)
    app.axe("#side")

    app.menu("Selector").select_option("relaxed")
    expect(panel.locator("h2")).to_have_text("The paper's bound says nothing")
    expect(panel).to_contain_text("The theorem does not apply")


def test_a_failed_assumption_links_to_its_step(app):
    panel = panel_of(app, network="figure-3", oracle="structural", selector="marginal")
    failed = panel.locator(".assumptions .fails")
    expect(failed).to_contain_text("1→5 has Δ = 0, down from 108 at step 1")
    failed.get_by_role("link", name="Step 2").press("Enter")
    app.reach("Step 2 of 5the candidates")


def test_a_long_search_shows_progress_can_be_cancelled_and_keeps_to_its_limit(app):
    panel = panel_of(app, network=app.store(grid(9)))
    expect(panel).to_contain_text("The optimum has not been searched for")
    panel.get_by_label("time limit").fill("200")
    app.click("Find the optimum")
    expect(panel).to_contain_text(re.compile(r"After [\d.]+ s: best"))
    app.page.get_by_label("Timeline").fill("3")
    app.reach("Step 3 of")
    app.click("Cancel")
    expect(panel).to_contain_text("The search was cancelled")

    panel.get_by_label("time limit").fill("0.3")
    app.click("Find the optimum")
    expect(panel).to_contain_text("Time ran out before a proof")
    expect(panel.locator(".number-line .optimum")).to_contain_text("best found")
