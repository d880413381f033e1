"""The docs and the container files, as far as they can be checked without a reader or Docker."""

import doctest
import json
import re
import shlex
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import pytest
import yaml
from typer.main import get_command

from greedyscope.cli import app
from greedyscope.limits import Limits

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(path):
    return (ROOT / path).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", text(page), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(target).lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in text("README.md")] == []


def test_the_python_examples_run():
    result = doctest.testfile(
        str(ROOT / "docs" / "api.md"), module_relative=False, encoding="utf-8"
    )
    assert result.attempted
    assert not result.failed


def test_the_documented_limits_are_the_real_ones():
    rows = re.findall(r"^\| `([A-Z_]+)` \| ([\d,]+) ", text("docs/deployment.md"), re.MULTILINE)
    assert {name.lower(): int(n.replace(",", "")) for name, n in rows} == asdict(Limits())


def test_the_container_files_agree_with_each_other_and_with_the_command():
    lines = re.findall(r"^([A-Z]+) (.*)", text("Dockerfile").replace("\\\n", ""), re.MULTILINE)
    said = dict(lines)
    for source in (name for word, rest in lines if word == "COPY" for name in rest.split()[:-1]):
        assert (ROOT / source).exists()
        assert f"!{source}" in shlex.split(text(".dockerignore"))
    assert said["USER"] not in ("root", "0")

    program, name, *flags = json.loads(said["CMD"])
    options = get_command(app).commands[name].make_context(name, flags).params
    assert (program, options["host"]) == ("greedyscope", "0.0.0.0")
    assert f":{options['port']}/healthz" in said["HEALTHCHECK"]
    service = yaml.safe_load(text("docker-compose.yml"))["services"]["greedyscope"]
    assert service["ports"] == [f"127.0.0.1:8000:{options['port']}"]
    assert service["volumes"] == [f"data:{options['data']}"]


def test_the_container_s_health_check_passes_on_a_real_server(server):
    check = json.loads(
        re.search(r"HEALTHCHECK.*?CMD (\[.*?\])\n", text("Dockerfile"), re.DOTALL)[1]
    )
    command = [sys.executable, *(w.replace("http://127.0.0.1:8000", server) for w in check[1:])]
    assert subprocess.call(command) == 0
