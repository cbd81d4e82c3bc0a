"""The manual's blocks run, its links lead somewhere, and it names every key.

Each page is tried in an empty folder of its own, as by a reader who pastes its blocks:

1. A `yaml` block that begins with a line such as `# blade.yaml` is saved under that name.
2. The `sh` blocks run in order, and must succeed. Each line of a `report` block must be in
   what they print. So they make the files that the page's other blocks need.
3. Each `python` block runs by itself, so it holds its own imports.
4. A `make` block is the folder's Makefile, and its `.PHONY` targets are made in their order.
5. Each `yaml` block that no `sh` block names runs with every command whose block it holds, or
   else with `modes`. One without `units` or `extends` is a fragment. It extends the first
   example that the page's `sh` blocks name, or else small-turbine, and a blade in it replaces
   that deck's own.
   But one that begins `# .github/` is a workflow, which a test of its own runs.

A `text` block is for output, formulas, and commands on other programs' files.
 No other language is allowed.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from foreign_files import windio_tube
from keys import deck_keys
from support import ROOT, TURBINES, as_text, beam_u, needs_blades, run

from bladecli.formats.load import DESCRIPTIONS
from bladecli.methods.table import METHODS

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
RUNNABLE = ("sh", "python", "make", "yaml")


def fenced(text):
    """Each block's language and text, also where a list indents it."""
    found = re.findall(r"(?ms)^( *)```([^\n]*)\n(.*?)^ *```", text)
    return [(kind.strip(), re.sub(f"(?m)^{indent}", "", body)) for indent, kind, body in found]


def blocks(text, language):
    return [body for kind, body in fenced(text) if kind == language]


def is_workflow(block):
    return block.startswith("# .github/")


def process(*command, **variables):
    """A real program's result, with this checkout's bladecli first on its path."""
    folder = Path(".bin").resolve()
    if not folder.exists():
        folder.mkdir()
        python = shlex.quote(sys.executable)
        for name, line in {"bladecli": f"{python} -m bladecli", "python": python}.items():
            (folder / name).write_text(f'#!/bin/sh\nexec {line} "$@"\n')
            (folder / name).chmod(0o755)
    env = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}
    env |= {"PATH": f"{folder}{os.pathsep}{env['PATH']}", "PYTHONPATH": str(ROOT)}
    return subprocess.run(command, env=env | variables, capture_output=True, text=True, input="")


def spawned(*command):
    done = process(*command)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


def pipeline(line):
    """The output of one line of bladecli commands, joined by pipes."""
    text = None
    for stage in line.split(" | "):
        result = run(*shlex.split(stage, comments=True)[1:], stdin=text)
        assert result.exit_code == 0, f"{line}\n{result.stderr}"
        text = result.stdout
    return text


def shell(block):
    """The output of an `sh` block. Plain bladecli commands run in this process, to save time."""
    lines = block.replace("\\\n", " ").splitlines()
    lines = [line for line in lines if line and not line.startswith("#")]
    unquoted = [re.sub(r"""'[^']*'|"[^"$`]*"| #.*""", "", line) for line in lines]
    stages = [stage for line in unquoted for stage in line.split(" | ")]
    if all(re.fullmatch(r"bladecli [-\w .,:=/+]*", stage) for stage in stages):
        return "".join(map(pipeline, lines))
    return spawned("sh", "-ec", block)


def make(block):
    Path("Makefile").write_text(block, "utf-8")
    targets = " ".join(re.findall(r"(?m)^\.PHONY:(.*)", block)).split()
    assert targets, "list the Makefile's targets under .PHONY"
    for target in targets:
        spawned("make", target)


def solve(block, example):
    keys = list(yaml.load(block, yaml.BaseLoader))
    if not {"units", "extends"} & set(keys):
        pipeline(f"bladecli example {example} -o .base.yaml")
        block = f"extends: .base.yaml\n{block}"
        if set(DESCRIPTIONS) & set(keys):
            block += "".join(f"{key}: null\n" for key in DESCRIPTIONS if key not in keys)
    Path(".pasted.yaml").write_text(block, "utf-8")
    commands = ["airloads" if key == "aero" else key for key in keys]
    for command in [command for command in commands if command in METHODS] or ["modes"]:
        result = run(command, ".pasted.yaml")
        assert result.exit_code == 0, f"{block}\n{result.stderr}"


def save_decks(text):
    for block in blocks(text, "yaml"):
        if name := re.match(r"# ([\w-]+\.yaml)\n", block):
            Path(name[1]).write_text(block, "utf-8")


def paste(text):
    """Try a page in the working folder, by the rule above."""
    save_decks(text)
    printed = "".join(map(shell, blocks(text, "sh")))
    for line in "".join(blocks(text, "report")).splitlines():
        assert line == "..." or line in printed
    for block in blocks(text, "python"):
        exec(block, {"__name__": "__main__"})
    for block in blocks(text, "make"):
        make(block)
    examples = re.findall(r"bladecli example (\w[\w-]*)", "".join(blocks(text, "sh")))
    for block in blocks(text, "yaml"):
        name = re.match(r"# ([\w-]+\.yaml)\n", block)
        if not is_workflow(block) and not (name and name[1] in "".join(blocks(text, "sh"))):
            solve(block, examples[0] if examples else "small-turbine")


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(blocks(page.read_text("utf-8"), kind) for kind in RUNNABLE)],
    ids=lambda page: page.name,
)
def test_every_block_runs_as_pasted(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    paste(page.read_text("utf-8"))


@pytest.mark.parametrize(
    ("language", "block"),
    [
        ("sh", "bladecli modes absent.yaml"),
        ("sh", "false\ntrue"),
        ("python", "bladecli.load"),
        ("make", "A := $(B:x=y\n.PHONY: all"),
        ("yaml", "rotor: {rpn: 3}"),
        ("report", "NEVER PRINTED"),
    ],
)
def test_a_broken_block_is_caught(language, block, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises((AssertionError, NameError)):
        paste(f"```{language}\n{block}\n```")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_blocks_name_a_known_language_and_links_lead_somewhere(page):
    text = page.read_text("utf-8")
    assert {kind for kind, _ in fenced(text)} <= {*RUNNABLE, "report", "text"}
    # What can be pasted must run. Only a command on another tool's file, which we lack, may not.
    pasteable = r"(?m)^(import bladecli|units: |bladecli (?!\w+ (\S+\.(fst|dat)|IEA-)))"
    assert not re.search(pasteable, "".join(blocks(text, "text")))
    for link, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / link if link else page
        assert target.exists(), link
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8")) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_commands_in_the_readmes_table_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    lines = re.findall(r"`(bladecli [^`]+)` \|", PAGES[0].read_text("utf-8"))
    six = ["moments", "freq", "influence", "intmat", "multipath", "gyro"]
    assert [pipeline(line).split(":")[0].lower() for line in lines] == six


@needs_blades
def test_the_commands_on_other_programs_files_run(tmp_path, monkeypatch):
    """On the NREL 5 MW model, and on a plain tube that stands for the IEA 15 MW blade."""
    monkeypatch.chdir(shutil.copytree(TURBINES / "nrel5mw", tmp_path / "model"))
    shutil.copy("turbine.fst", "model.fst")
    Path("points.csv").write_text("flow, rpm, pitch\n11, 12, 0\n")
    tube = yaml.safe_dump(windio_tube()).replace("upper_cap", "Spar_Cap_SS")
    Path("IEA-15-240-RWT.yaml").write_text(tube.replace("lower_cap", "Spar_Cap_PS"))
    shown = [block for page in PAGES for block in blocks(page.read_text("utf-8"), "text")]
    for name, start in (("base", "layup: {import"), ("thin", "extends: IEA")):
        Path(f"IEA-{name}.yaml").write_text(next(x for x in shown if x.startswith(start)))
    lines = re.findall(r"(?m)^bladecli (.*)", "".join(shown))
    assert len(lines) > 8
    for line in lines:
        assert run(*line.split()).exit_code in (0, 1 * line.startswith("strength")), line


def failed_steps(steps):
    """Run a job's commands as GitHub does, but for the install. `gh` only copies its comment."""
    Path(".bin/gh").write_text('#!/bin/sh\n[ "$1 $2 $3" = "pr comment 7" ] && cp "$5" comment\n')
    Path(".bin/gh").chmod(0o755)
    contexts = {"${{ github.token }}": "none", "${{ github.event.pull_request.number }}": "7"}
    failed = []
    for step in steps:
        command = step.get("run", "")
        wanted = not failed or step.get("if", "").startswith("always()")
        if command and wanted and not command.startswith("pip install"):
            variables = {name: contexts[value] for name, value in step.get("env", {}).items()}
            if process(
                "bash", "-ec", command, GITHUB_STEP_SUMMARY="summary", **variables
            ).returncode:
                failed.append(command.split()[1])
    return failed


@pytest.mark.parametrize(("rpm", "failed"), [(240, []), (200, ["require", "regress"])])
def test_the_workflow_posts_its_verdict(rpm, failed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs/guides/ci.md").read_text("utf-8")
    (workflow,) = map(yaml.safe_load, filter(is_workflow, blocks(text, "yaml")))
    (job,) = workflow["jobs"].values()
    assert workflow["permissions"]["pull-requests"] == "write"
    save_decks(text)
    Path("Makefile").write_text(blocks(text, "make")[0], "utf-8")
    pipeline("bladecli example small-turbine -o turbine.yaml")
    spawned("make", "refresh")
    with open("blade.yaml", "a") as deck:
        deck.write(f"rotor: {{rpm: {rpm}}}\n")
    assert failed_steps(job["steps"]) == failed
    comment, summary = (Path(name).read_text("utf-8") for name in ("comment", "summary"))
    assert comment.splitlines()[2].startswith("FAILED" if failed else "PASSED")
    assert summary.startswith(f"{comment}## bladecli diff")
    assert ("NO DIFFERENCES" in summary) == (not failed)


def test_a_new_method_is_one_folder_and_one_line(tmp_path):
    """By the recipe of the page on architecture, in a copy of the package."""
    methods = shutil.copytree(ROOT / "bladecli", tmp_path / "bladecli") / "methods"
    for path in shutil.copytree(methods / "modes", methods / "hum").glob("*.py"):
        source = path.read_text("utf-8").replace("ModesResult", "HumResult")
        path.write_text(source.replace("methods.modes.", "methods.hum."), "utf-8")
    table, line = methods / "table.py", 'hum = Method("methods.hum", "", (), has_block=False)'
    table.write_text(table.read_text("utf-8").replace("\nMETHODS:", f"\n{line}\nMETHODS:"))
    script = (
        "import bladecli, bladecli.cli.main as main; print(bladecli.hum.name);"
        "main.cli('run - --set run=hum --out . --format markdown'.split())"
    )
    deck, env = as_text(beam_u()), os.environ | {"PYTHONPATH": str(tmp_path)}
    printed = subprocess.check_output(
        [sys.executable, "-c", script], input=deck, cwd=tmp_path, env=env, text=True
    )
    assert printed.startswith("hum\n")
    assert "| FLAP 1 | 0.55959 |" in (tmp_path / "stdin.hum.md").read_text("utf-8")


def test_every_deck_key_is_in_the_reference():
    code = re.findall(r"`([^`\n]+)`", "".join(page.read_text("utf-8") for page in PAGES[2:]))
    keys = {key.lower() for key in deck_keys()}
    assert {"ei_flap", "operating_rpm", "span1", "tip_mach"} <= keys
    keys = {key for key in keys if not re.fullmatch(r"[km][1-6][1-6]", key)}  # given as ranges
    assert keys - set(re.findall(r"\w+", " ".join(code).lower())) == set()


def test_every_test_that_the_validation_table_cites_exists():
    """A row cites one test, or a whole file."""
    page = (ROOT / "docs/theory/validation.md").read_text("utf-8")
    cited = re.findall(r"(tests/[\w/]+\.py)(?:::(\w+))?", page)
    assert len(cited) > 30
    for file, name in cited:
        assert (f"def {name}(" if name else "def test_") in (ROOT / file).read_text("utf-8"), name
