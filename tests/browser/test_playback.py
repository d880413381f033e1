import re

from playwright.sync_api import expect

from tests.browser.driver import App

# Holds back the run's stream after its second step, until the test lets it go or breaks it.
HOLD_STREAM = """
const realFetch = fetch;
window.fetch = async (url, init) => {
  const response = await realFetch(url, init);
  if (url !== "api/runs") return response;
  const bytes = new TextEncoder().encode(await response.text());
  const cut = new TextDecoder("latin1").decode(bytes).search(/"t": ?3,/);
  return new Response(new ReadableStream({
    start(stream) {
      stream.enqueue(bytes.slice(0, cut));
      window.release = () => { stream.enqueue(bytes.slice(cut)); stream.close(); };
      window.sever = () => stream.close();
    },
  }));
};
"""


def test_keys_buttons_and_timeline(app, page):
    app.open()
    app.press("ArrowRight")
    app.reach("Step 1 of 5the candidates")
    expect(page.locator(".algorithm [aria-current]")).to_contain_text("C ←")
    app.press("ArrowRight")
    app.reach("Step 1 of 5the choice")
    expect(page.locator("tr.chosen th")).to_have_text("1→6")
    expect(page.get_by_role("status")).to_contain_text("1→6")
    app.press("End", "ArrowLeft")
    app.reach("Step 5 of 5the choice")
    app.click("Step back")
    app.reach("Step 5 of 5the candidates")
    page.get_by_role("slider", name="Timeline").fill("1.5")
    assert app.arcs() == (11, 6, 1)
    app.press("Home")
    assert app.arcs() == (18, 0, 0)

    app.press(" ")
    app.reach("Step 1")
    app.press(" ")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    app.press("+", "+", "+", " ")
    expect(app.menu("Speed")).to_have_value("16")
    app.reach("Result")
    expect(page.get_by_role("button", name="Play")).to_be_visible()


def test_the_pre_processor_passes_in_one_click(app):
    nodes = [{"id": "s", "slack": True}, *({"id": name, "demand": 1} for name in "abcde")]
    lines = [{"from": a, "to": b, "cost": 1} for a, b in ("sa", "ab", "bs", "bc", "cd", "de")]
    app.open(network=app.store({"nodes": nodes, "lines": lines}))
    app.press("ArrowRight")
    app.reach("Step 3 of 5Pre-Processor")
    app.press("Shift+ArrowLeft")
    app.reach("Step 2 of 5Pre-Processor")
    app.press("ArrowLeft")
    app.reach("Start")


def test_a_dead_end_is_explained(app, page):
    app.open("dead end", network="dead-end", oracle="myopic", selector="marginal", step="end")
    expect(page.locator(".candidates tr.refused").first).to_be_visible()
    expect(page.locator(".candidates tr.accepted")).to_have_count(0)


def test_reload_back_and_a_pasted_link(app, page):
    app.open()
    app.press("ArrowRight", "ArrowRight", "ArrowRight")
    expect(page).to_have_url(re.compile("network=figure-3.*step=2&beat=1"))
    page.reload()
    app.reach("Step 2 of 5the candidates")
    assert app.arcs() == (11, 6, 1)

    app.menu("Network").select_option("ring")
    app.reach("Start")
    app.menu("Selector").select_option("marginal")
    expect(page).to_have_url(re.compile("network=ring.*selector=marginal"))
    page.go_back()
    expect(app.menu("Selector")).to_have_value("sampler")
    page.go_back()
    app.reach("Step 2 of 5the candidates")
    expect(app.menu("Network")).to_have_value("figure-3")
    page.go_forward()
    expect(app.menu("Network")).to_have_value("ring")

    app.open("Step 7 of 32", network="baran-wu-33", oracle="structural", step=7)
    expect(app.menu("Oracle")).to_have_value("structural")


def test_a_bad_link_says_what_is_wrong(app, page, allowed_errors):
    allowed_errors.append("status of 4")
    page.goto(f"{app.server}/#network=nowhere")
    expect(app.notice).to_contain_text("could not be opened")
    app.menu("Network").select_option("ring")
    app.reach("Start")
    page.goto(f"{app.server}/#network=ring&oracle=delphi")
    expect(app.notice).to_contain_text("delphi")
    app.open("Result", network="ring", step=999)


def test_playback_starts_before_the_stream_ends(app, page):
    page.add_init_script(HOLD_STREAM)
    app.open()
    app.menu("Speed").select_option("16")
    app.click("Play")
    app.reach("Step 2 of 5the choice")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    page.evaluate("release()")
    app.reach("Result")
    assert app.arcs() == (8, 5, 5)


def test_a_broken_stream_keeps_its_steps_and_is_taken_up_again(app, page, allowed_errors):
    allowed_errors.append("net::ERR_")
    page.add_init_script(HOLD_STREAM)
    app.open("Step 2 of 5", step=4)
    page.route("**/healthz", lambda route: route.abort())
    page.evaluate("delete window.release, sever()")
    expect(app.notice).to_contain_text("Lost the server")
    assert app.arcs()[2] == 2
    page.unroute("**/healthz")
    page.wait_for_function("() => window.release !== undefined")
    page.evaluate("release()")
    app.reach("Step 4 of 5")


def test_a_lost_server_is_reported_and_the_run_still_plays(page, serve, tmp_path, allowed_errors):
    allowed_errors.append("net::ERR_")
    with serve(tmp_path) as url:
        app = App(page, url)
        app.open("Result", step="end")
    app.menu("Network").select_option("ring")
    expect(app.notice).to_contain_text("cannot be reached")
    expect(app.menu("Network")).to_have_value("figure-3")
    app.click("Go to the start")
    assert app.arcs() == (18, 0, 0)
