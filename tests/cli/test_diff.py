"""`diff`: words exactly, and numbers within a tolerance."""

import json

import pytest
from support import beam_u, report, run


@pytest.fixture
def compare(tmp_path):
    def compare(old, new, *options):
        for name, content in (("old", old), ("new", new)):
            (tmp_path / name).write_text(
                content if isinstance(content, str) else json.dumps(content)
            )
        return run("diff", tmp_path / "old", tmp_path / "new", *options)

    return compare


@pytest.mark.parametrize(
    ("old", "new", "options", "status"),
    [
        ("A  3.5160", "A  3.5161", [], 0),
        ("A  3.5160", "A  3.5162", [], 1),
        ("A  9.9999 B", "A 10.000  B\r\n", [], 0),
        ("  -0.0001", "   0.0000", [], 0),
        ("  -1.5", "   1.5", [], 1),
        ("1.234E+07", "1.235E+07", [], 0),
        ("1.234E+07", "1.236E+07", [], 1),
        ("X  1211  0", "X  1212  1", [], 0),
        ("a,1.5,-2.5", "a,1.6,-2.6", [], 0),
        ("FLAP 1", "FLAP 2", ["--rtol", 0.9], 1),
        ("3P", "4P", [], 1),
        ("STABLE", "UNSTABLE", [], 1),
        ("1.0 2.0", "1.0", [], 1),
        ("A\nB\n", "A\n", [], 1),
        ("100.00", "100.50", ["--rtol", 0.01], 0),
        ("100.00", "100.50", ["--atol", 0.4], 1),
        ("100.00", "100.01", ["--atol", 0], 1),
        ("0.0080", "0.0079", ["--rtol", 1e-3], 0),
        ("1.0", "NAN", [], 1),
        ("1.0", "1e999", ["--rtol", 0.1], 1),
        ({"a": [1, 1e-12]}, {"a": [1, 3e-9]}, [], 0),
        ({"a": [1, 1e-12]}, {"a": [1, 3e-8]}, [], 1),
        ({"a": [[1], [0]]}, {"a": [[1], [3e-9]]}, [], 0),
        ({"a": 1e-12, "b": 1}, {"a": 2e-12, "b": 1}, [], 1),
        ({"a": 1, "b": 2}, {"b": 2.0, "a": 1}, [], 0),
        ({"a": 1}, {"a": True}, [], 1),
        ({"a": 1}, {"a": float("nan")}, [], 1),
        ({"a": None}, {}, [], 1),
        ({"a": [1]}, {"a": [1, 1]}, [], 1),
        ({"a": [{"name": "flap 1"}]}, {"a": [{"name": "flap 2"}]}, [], 1),
        ("1.0", "1.0", ["--rtol", -1], 2),
    ],
)
def test_verdicts(compare, old, new, options, status):
    assert compare(old, new, *options).exit_code == status


def test_each_difference_is_under_its_heading_and_the_worst_is_named(compare):
    out = compare(report("modes", beam_u()), report("modes", beam_u(ei_lag=4.01))).stdout
    assert "  ROTOR SPEED 0 RPM, PITCH 0 DEG / FREQUENCIES, AND SHARES OF KINETIC ENERGY\n" in out
    assert "7.03203 -> 7.04082 (0.125 %, 879 times the tolerance)" in out
    assert "7.03203 -> 7.04082" in out.partition("WORST")[2]


def test_an_added_line_does_not_upset_the_rest(compare):
    text = report("modes", beam_u())
    assert "1 DIFFERENCE IN 1" in compare(text, text.replace("NOTE:", "NOTE: NEW\nNOTE:", 1)).stdout


def test_json_names_the_key(compare):
    old, new = (report("modes", beam_u(ei_lag=ei), "--format", "json") for ei in (4, 4.01))
    assert "cases[0].modes[1]\n    omega: 7.032" in compare(old, new).stdout


def test_folders(tmp_path):
    for name, text in {"a/x": "1.0", "b/x": "1.1", "a/deep/y": "2.0", "b/z": "3"}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    result = run("diff", tmp_path / "a", tmp_path / "b")
    assert result.exit_code == 1
    assert "3 REPORTS COMPARED: 2 DIFFERENCES IN 2" in result.stdout
    assert run("diff", tmp_path / "a", tmp_path / "a").exit_code == 0
    assert run("diff", tmp_path / "a", tmp_path / "absent").exit_code == 2


def test_two_empty_folders_do_not_pass(tmp_path):
    assert run("diff", tmp_path, tmp_path).exit_code == 2
