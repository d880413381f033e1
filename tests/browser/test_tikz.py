import re
import shutil
import subprocess

import pytest

from tests.browser.exported import FORWARD, arc_between, chain, points_of, saved

NAMES = ["a_1", "50%", "R&D", "#$^~", "\\input{x}", "Zürich", "Łódź", "Δ<Ω", "北京", "a--b"]
ESCAPED = {
    "a_1 50% R&D #$": r"a\_1 50\% R\&D \#\$",
    "\\end{x}": r"\textbackslash{}end\{x\}",
    "^^M~": r"\textasciicircum{}\textasciicircum{}M\textasciitilde{}",
    "<a|b>": r"\textless{}a\textbar{}b\textgreater{}",
    "a\n\nb--c": "a  b{-}{-}c",
    "Zu\u0308rich Łódź": r"Z\"{u}rich \L{}\'{o}d\'{z}",
    "Δ−ệ": r"$\Delta$${-}$\d{\^{e}}",
    "北\x00\ud7ff": r"\gsChar{5317}{北}\gsCode{0000}\gsCode{D7FF}",
}


def _has_tex():
    tools = all(map(shutil.which, ("pdflatex", "pdftotext", "kpsewhich")))
    return tools and all(
        subprocess.run(["kpsewhich", name], capture_output=True).stdout
        for name in ("standalone.cls", "tikz.sty")
    )


needs_tex = pytest.mark.skipif(
    not _has_tex(), reason="needs pdflatex with TikZ and the standalone class, and pdftotext"
)


def escaped(app, texts):
    script = (
        "async (texts) => texts.map((await import('/static/features/exports/tex.js')).escapeTex)"
    )
    return app.page.evaluate(script, texts)


def compiled(folder, tex):
    """The text of the PDF, which must be one page."""
    (folder / "figure.tex").write_bytes(tex)
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "figure",
    ]
    log = subprocess.run(command, cwd=folder, capture_output=True).stdout.decode(errors="replace")
    assert "Output written on figure.pdf (1 page" in log, log[-2000:]
    return subprocess.check_output(["pdftotext", "figure.pdf", "-"], cwd=folder).decode()


def test_tikz_holds_the_right_arcs_and_escapes_names(app):
    app.open("Step 4", step=4, style="paper")
    app.choose("Export", "This step…")
    tex = saved(app, "TikZ").decode().split("% caption")[0]
    nodes = {id: points_of(at)[0] for at, id in re.findall(r"at (\(\S+\)) \{(\d)\};", tex)}
    (selected,) = re.findall(r"\\path\[gs selected.*?\]\n(.*?);", tex, re.DOTALL)
    curves = [points_of(outline) for outline in selected.splitlines()]
    arcs = {arc_between(nodes, curve[0], curve[-1]) for curve in curves}
    assert arcs == set(FORWARD["selected"][:4])
    assert r"\definecolor{gs-accent}{HTML}{0000B3}" in tex

    assert escaped(app, list(ESCAPED)) == list(ESCAPED.values())


@needs_tex
def test_a_step_and_a_strip_compile_with_any_name(app, tmp_path):
    app.open("Result", network=app.store(chain(NAMES, "100% R&D_1\n\\bad")), step="end")
    app.choose("Export", "This step…")
    step = saved(app, "TikZ")
    text = compiled(tmp_path, step)
    assert all(name in text for name in ("50%", "R&D", "#$", "input{x}", "a--b", "Result"))

    app.press("Escape")
    app.choose("Export", "Strip of steps…")
    app.menu("Caption").select_option("The sentence")
    assert "(b)" in compiled(tmp_path, saved(app, "TikZ"))

    # Every letter of the Latin, Greek and Cyrillic blocks, the punctuation, and the arrows.
    codes = [*range(0x460), *range(0x1E00, 0x1F00), *range(0x2000, 0x2270), 0x1F600]
    lines = escaped(app, ["".join(map(chr, codes[i : i + 40])) for i in range(0, len(codes), 40)])
    nodes = "".join(f"\\node at (0,{20 * i}) {{{line}}};\n" for i, line in enumerate(lines))
    end = rb"\end{tikzpicture}"
    assert "abc" in compiled(tmp_path, step.replace(end, nodes.encode() + end))

    # Arcs that run far past the edge must stay within what TeX can measure.
    app.press("Escape")
    app.page.get_by_role("button", name="Zoom in").evaluate(
        "b => { for (let i = 14; i--; ) b.click() }"
    )
    app.choose("Export", "This step…")
    assert "Result" in compiled(tmp_path, saved(app, "TikZ"))
