"""The manual's commands run, its decks read, its links lead somewhere, and it names every key."""

import ast
import re
import shlex
from importlib import import_module

import pytest
from support import ROOT, report, run

from bladecli.methods.table import METHODS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
pages = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))


def pipeline(line):
    """Run one line of bladecli commands, joined by pipes, and give its output."""
    line, _, target = line.partition(" > ")
    text = None
    for stage in line.split(" | "):
        program, *args = shlex.split(stage, comments=True)
        assert program == "bladecli", line
        result = run(*args, stdin=text)
        assert result.exit_code == 0, f"{line}\n{result.stderr}"
        text = result.stdout
    if target:
        with open(target.strip(), "w", encoding="utf-8") as file:
            file.write(text)
    return text


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "sh")], ids=lambda page: page.name
)
def test_commands_run_and_print_what_is_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    printed = "".join(pipeline(line) for line in lines if line and not line.startswith("#"))
    for line in "".join(blocks(page, "report")).splitlines():
        assert line == "..." or line in printed


@pages
def test_decks_read_and_links_lead_somewhere(page):
    for deck in blocks(page, "yaml"):
        if re.search("(?m)^units:", deck):
            assert "THE BLADE" in report("check", deck)
    for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / link).exists(), link


def test_the_python_example(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    run("example", "small-turbine", "-o", "blade.yaml")
    exec(blocks(ROOT / "docs" / "python.md", "python")[0], {})
    assert "240.0 [('flap 1', " in capsys.readouterr().out


def deck_keys():
    """The arguments of every call of `allow`, which is how a reader takes a key."""
    for path in (ROOT / "bladecli").rglob("*.py"):
        module = import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            called = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
            if called.endswith(".allow") or called == "_allow_or_flag":
                keys = ", ".join(map(ast.unparse, node.args[called == "_allow_or_flag" :]))
                for name in ("hinge_angle", "flapping"):  # the one local name among them
                    yield from eval(
                        f"[{keys}]", vars(module) | {"keys": (), "name": name, "blocks": METHODS}
                    )


def test_every_deck_key_is_in_the_reference():
    code = re.findall(r"`([^`\n]+)`", "".join(page.read_text("utf-8") for page in PAGES[1:]))
    keys = {key.lower() for key in deck_keys()}
    assert {"ei_flap", "operating_rpm", "span1", "tip_mach"} <= keys
    keys = {key for key in keys if not re.fullmatch(r"[km][1-6][1-6]", key)}  # given as ranges
    assert keys - set(re.findall(r"\w+", " ".join(code).lower())) == set()


def test_every_test_that_the_validation_table_cites_exists():
    cited = re.findall(
        r"(tests/[\w/]+\.py)::(\w+)", (ROOT / "docs" / "validation.md").read_text("utf-8")
    )
    assert len(cited) > 40
    assert [(f, n) for f, n in cited if f"def {n}(" not in (ROOT / f).read_text("utf-8")] == []
