"""Markdown, as a parser reads it: the verdict first, the text's numbers, and users' text inert."""

import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from support import DECKS, as_text, beam_u, report, run

import bladecli
from bladecli.methods.table import METHODS
from bladecli.output.blocks import labelled, section
from bladecli.output.markdown import COMMENT_LIMIT, document
from bladecli.output.tables import Column, table

PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
# What GitHub acts on after parsing, anywhere but in code.
ACTIVE = re.compile(r"(?i)[@$]|://|www\.|#\d|gh-\d|:\w+:")
FOLD = {"<details>\n<summary>The report in detail</summary>\n", "</details>\n"}
NASTY = r"<b>x</b> | *a* _b_ ~~c~~ ![i](u) [l](v) @me #12 $x$ `k` \|"
NASTY += " &amp; www.a.b :tada: ``` </details>"


def inert_texts(markdown):
    """The text of each heading, paragraph, cell and code block, none of which does anything."""
    texts = []
    for token in PARSER.parse(markdown):
        assert token.type not in ("hr", "blockquote_open", "ordered_list_open", "code_block")
        assert token.type != "html_block" or token.content in FOLD
        if token.type == "fence":
            texts.append(token.content)
        if token.type == "inline":
            kinds = [
                child.type for child in token.children if child.content or child.type != "text"
            ]
            if kinds[:3] == ["strong_open", "text", "strong_close"]:  # a label
                assert re.match(r"\*\*[\w ,]+:\*\* ", token.content)
                kinds = kinds[3:]
            assert set(kinds) <= {"text", "code_inline", "hardbreak"}
            assert not any(ACTIVE.search(c.content) for c in token.children if c.type == "text")
            texts.append(
                "".join("\n" if c.type == "hardbreak" else c.content for c in token.children)
            )
    return texts


def numbers(text):
    return Counter(re.findall(r"-?\d+\.\d+(?:E[-+]\d+)?", text))


@pytest.mark.parametrize(
    ("command", "deck", "opening"),
    [
        ("moments", "small-turbine", "LEAST STRESS RATIO"),
        ("moments", "wf1", "GREATEST TIP DEFLECTION"),
        ("freq", "wf1", "MODE"),
        ("campbell", "helicopter", "LEAST MARGIN: FLAP"),
        ("influence", "helicopter", "GREATEST MOMENT"),
        ("verify", "helicopter", "PASSED"),
        ("gyro", "small-turbine", "STABILITY: UNDER PRECESSION, STABLE"),
        ("strength", "small-turbine", "LEAST SAFETY FACTOR"),
        ("airloads", "propeller", "THRUST"),
    ],
)
def test_the_headline_comes_first_and_the_fold_has_the_texts_numbers(command, deck, opening):
    method, deck = METHODS[command], bladecli.load(DECKS / f"{deck}.yaml")
    result = method(deck)._replace(warnings=("mind this",))
    markdown = method.render(deck, result, "markdown")
    top, _, fold = markdown.partition("<details>\n<summary>The report in detail</summary>")
    assert inert_texts(top)[1].startswith(opening)
    assert inert_texts(top)[-1] == "Warning: mind this"
    shown = inert_texts(fold) if method.as_paper else inert_texts(top)[1:] + inert_texts(fold)
    assert numbers(" ".join(shown)) == numbers(method.render(replace(deck, title=""), result))


def test_the_old_programs_numbers_are_marked_before_the_fold():
    markdown = report("freq", DECKS / "wf1-1978.yaml", "--format", "markdown")
    assert markdown.startswith("## bladecli freq (the old program's arithmetic): ")


def test_users_names_stay_text(tmp_path):
    deck = yaml.safe_load(
        (DECKS / "small-turbine.yaml")
        .read_text()
        .replace("uni", "u*n*i", 9)
        .replace("u*n*its", "units")
    )
    deck["layup"]["layers"][0]["name"] = NASTY
    deck |= {"title": f"1. {NASTY}", "theory": "slender", "require": {"tip_deflection": {"max": 1}}}
    deck["moments"] = {"load_cases": {NASTY: deck["moments"]}}
    texts = inert_texts(report("moments", deck, "--format", "markdown"))
    assert f"bladecli moments: 1. {NASTY}" in texts
    assert {NASTY.upper(), "U*N*I"} <= set(texts)
    path = tmp_path / "@me *x* | <i>.yaml"
    path.write_text(as_text(deck))
    texts = inert_texts(run("require", path, tmp_path / "[a](b)", "--format", "markdown").stdout)
    assert f"{path}: 1. {NASTY}" in texts
    assert any(NASTY.upper() in text for text in texts)


PIECES = [*"\\`*_~[]()<>|&#!$@:-+=. \n\ta1", "```", "1. ", "http://", "&lt;", "<!--", "    ", "é"]


@settings(max_examples=60)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join).filter(str.strip))
def test_any_text_reads_as_itself_in_every_place(text):
    shown = " ".join(text.split())
    lines = [*section(text), *table(Column(text, [text]), Column("B", [1.5])), "", shown]
    markdown = document(text, labelled("NOTE", text), [text], lines)
    expected = [shown, f"NOTE: {shown.upper()}", f"Warning: {shown}", shown, shown, "B", shown]
    assert inert_texts(markdown) == [*expected, "1.5000", shown]
    assert markdown.count("<") == 4


def test_a_plot_stays_in_a_fence_that_it_cannot_close():
    plot = ["  ```", " |## @me", "````"]
    assert inert_texts(document("t", [], [], plot)) == ["t", "\n".join(plot) + "\n"]
    chart = {"a0": [0, 0.25, 0.5], "precession_ratio": [0, 0.2]}
    deck = beam_u(3, twist=45) | {"gyro": {"model": "single_mode", "chart": chart}}
    tokens = PARSER.parse(report("gyro", deck, "--format", "markdown"))
    assert any(token.type == "fence" and "EPS\n0.200 |" in token.content for token in tokens)


def test_a_long_report_loses_whole_blocks_and_says_so():
    markdown = report("modes", beam_u(twist=[0.3, 0]), "--rpm", "0:60:2", "--format", "markdown")
    assert 0.9 * COMMENT_LIMIT < len(markdown) <= COMMENT_LIMIT
    top = markdown.partition("<details>")[0]
    assert all(words in top for words in ("| FLAP 1 | 0.55959 TO", "radians", "`--format text`"))
    assert markdown.endswith("|\n\n</details>\n")


def test_the_verdict_and_the_warnings_are_never_cut():
    warnings = [f"warning {n} " + "é" * 300 for n in range(100)]
    rows = table(Column("N", range(50_000)))
    markdown = document("t " * 50_000, ["FAILED: ALL", "", *rows], warnings, rows)
    assert len(markdown.encode()) <= COMMENT_LIMIT
    assert all(words in markdown for words in ("FAILED: ALL", *warnings, "Left out"))


def test_diff(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("old").write_text("TITLE\n\nplain\n" + "X = 1.00\n" * 3000)
    Path("@new").write_text(f"TITLE\n\n{NASTY}\n" + "X = 1.10\n" * 3000)
    assert run("diff", "old", "@new", "-o", "diff.md").exit_code == 1
    markdown = Path("diff.md").read_text()
    texts = inert_texts(markdown)
    assert texts[1].startswith("1 REPORT COMPARED: 3001 DIFFERENCES IN 1\nWORST: @new")
    assert {f'"{NASTY}"', "1.00", "1.10"} <= set(texts)
    assert len(markdown) <= COMMENT_LIMIT
    same = run("diff", "old", "old", "--format", "markdown")
    assert inert_texts(same.stdout) == ["bladecli diff", "1 REPORT COMPARED: NO DIFFERENCES"]
    assert "is an input" in run("diff", "old", "@new", "-o", "old").stderr


def test_text_does_not_import_tabulate():
    script = "import bladecli.output.markdown, bladecli.output.compare, bladecli.cli.main, sys\n"
    subprocess.run(
        [sys.executable, "-c", f"{script}assert 'tabulate' not in sys.modules"], check=True
    )
