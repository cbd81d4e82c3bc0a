"""`require` as a command: one deck or many, in every form, and under `run`."""

import csv
import json
from pathlib import Path

import pytest
from support import as_text, beam_u, run


@pytest.fixture(autouse=True)
def decks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, most in (("good", 2), ("heavy", 0.5)):
        require = {"mass": {"max": most}, "frequency": {"flap 1": {"min": 0.5}}}
        deck = beam_u(twist=[0.3, 0]) | {"title": f"={name}", "require": require, "run": "require"}
        Path(f"{name}.yaml").write_text(as_text(deck))
    Path("bad.yaml").write_text("units: si\nblade: 3")


def test_one_deck_prints_value_limit_margin_and_case():
    result = run("require", "heavy.yaml")
    rows = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert result.exit_code == 1
    assert "MASS FAIL 1.0000 MAX 0.5 -0.500 KG" in rows
    assert "FREQUENCY FLAP 1 PASS 0.55959 MIN 0.5 +0.0596 HZ 0 RPM, PITCH 0" in rows
    assert rows[3] == "FAILED: 1 OF 2 REQUIREMENTS NOT MET: MASS"


@pytest.mark.parametrize(
    ("names", "status"),
    [("good", 0), ("good good", 0), ("heavy good", 1), ("bad heavy good", 2), ("absent good", 2)],
)
def test_the_exit_status_and_the_json_agree(names, status):
    result = run("require", *(f"{name}.yaml" for name in names.split()), "--format", "json")
    found = json.loads(result.stdout)
    assert (result.exit_code, found["passed"]) == (status, status == 0)
    assert all(each["passed"] for each in found["requirements"]) == found["passed"]
    mass = found["requirements"][-2]
    assert (mass["name"], mass["value"]) == ("mass", pytest.approx(1))
    assert "radians" in found["warnings"][0]
    assert "radians" in result.stderr


def test_many_decks_in_every_form():
    for ending in ("txt", "csv", "md"):
        result = run("require", "bad.yaml", "heavy.yaml", "good.yaml", "-o", f"all.{ending}")
        assert (result.exit_code, result.stdout) == (2, "")
        assert "bad.yaml: error: " in result.stderr
    verdicts = ["FAILED: 2 OF 3 DECKS", "FAILED: bad.yaml", "FAILED: heavy.yaml"]
    assert Path("all.txt").read_text().splitlines()[2:5] == verdicts
    rows = list(csv.DictReader(Path("all.csv").read_text().splitlines()))
    assert [row["passed"] for row in rows] == ["false", "false", "true", "true", "true"]
    assert (rows[1]["file"], rows[1]["title"], rows[1]["margin"][:4]) == (
        "heavy.yaml",
        "'=heavy",
        "-0.5",
    )
    top = Path("all.md").read_text().partition("<details>")[0]
    assert top.splitlines()[2] == "FAILED: 2 OF 3 DECKS"
    assert all(words in top for words in ("| bad.yaml", "| heavy.yaml", "radians"))


def test_no_input_is_replaced():
    Path("child.yaml").write_text("extends: heavy.yaml")
    for target in ("good.yaml", "heavy.yaml"):
        assert "is an input" in run("require", "good.yaml", "child.yaml", "-o", target).stderr


def test_under_run():
    result = run("run", "good.yaml", "heavy.yaml", "--out", "out", "--format", "markdown")
    assert result.exit_code == 1
    assert "FAILED: heavy.yaml (require, status 1)" in result.stdout
    alone = run("require", "good.yaml", "--format", "markdown").stdout
    assert Path("out/good.require.md").read_text() == alone
