"""Other tools' files as people really save them, and as accidents damage them."""

import random
import re

import numpy as np
import pytest
from foreign_files import FORMATS, assert_same_blade, saved
from support import run_deck

import bladecli

ROW = re.compile(r"(?m)^[-\d][-+.\de ]*$")
DECIMAL = re.compile(r"(?<![\w.])(\d+)\.(\d+)")


def in_rows(text, separator):
    return ROW.sub(lambda row: separator.join(row[0].split()), text)


ENCODINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.replace("Test", "Tést à 20°").encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "empty rows": lambda text: "\n" + text.replace("\n", "\n\n"),
    "capitals": str.upper,
    "small letters": str.lower,
    "unicode minus": lambda text: re.sub(r"-(?=\d)", "−", text),
    "fortran exponents": lambda text: re.sub(r"(\d\.\d+)(?=[ \n])", r"\1D+00", text),
}
LAYOUTS = {
    "tabs": lambda text: re.sub(" {2,}", "\t", text),
    "commas": lambda text: in_rows(text, ","),
    "decimal commas": lambda text: DECIMAL.sub(r"\1,\2", text),
    "semicolons": lambda text: DECIMAL.sub(r"\1,\2", in_rows(text, ";")),
    "spreadsheet padding": lambda text: in_rows(text, ";").replace("\n", ";;\n"),
    "comments": lambda text: ROW.sub(r"\g<0>  ! checked 2 times\n! 1 2 3", text),
}
VARIANTS = [(name, how) for name in FORMATS for how in ENCODINGS]
VARIANTS += [(name, how) for name in FORMATS for how in LAYOUTS if name != "windio"]


@pytest.mark.parametrize(("name", "how"), VARIANTS)
def test_a_variant_reads_as_the_clean_file(tmp_path, name, how):
    files, change = FORMATS[name](), (ENCODINGS | LAYOUTS)[how]
    clean = bladecli.load(saved(tmp_path, files))
    found = bladecli.load(saved(tmp_path, {key: change(text) for key, text in files.items()}))
    assert_same_blade(found.blade, clean.blade, rtol=1e-14)
    assert found.rotor == clean.rotor
    assert str(found.notes).upper() == str(clean.notes).upper()


def test_an_ambiguous_number_names_its_cause(tmp_path):
    path = saved(tmp_path, FORMATS["elastodyn"](), ("4.5   TipMass", "4,500   TipMass"))
    with pytest.raises(bladecli.InputError, match=r"line 13: TipMass\(1\): '4,500' is ambiguous"):
        bladecli.load(path)


WORDS = ("", "0", "-1", "1e30", "1e-30", "-1e30", "1e999", "nan", "x", "1,5", '"', "[", "99999")


def damaged(text, chance):
    """The text with a word replaced, a line lost, repeated or moved, or its end cut off."""
    lines = text.split("\n")
    at, kind = chance.randrange(len(lines)), chance.randrange(8)
    if kind == 0:
        return text[: chance.randrange(len(text) + 1)]
    if kind == 1:
        del lines[at]
    elif kind == 2:
        lines.insert(chance.randrange(len(lines)), lines[at])
    else:
        words = list(re.finditer(r"[^\s,\[\];]+", lines[at]))
        word = chance.choice(words[: chance.choice((1, 99))]).span() if words else (0, 0)
        lines[at] = lines[at][: word[0]] + chance.choice(WORDS) + lines[at][word[1] :]
    return "\n".join(lines)


@pytest.mark.parametrize("name", FORMATS)
def test_damage_gives_a_message_or_a_finite_report(tmp_path, name):
    chance, files, statuses = random.Random(name), FORMATS[name](), set()
    for _ in range(24):
        victim = chance.choice(list(files))
        path = saved(tmp_path, files | {victim: damaged(files[victim], chance)})
        result = run_deck("modes", path, "--modes", 1, "--format", "csv")
        statuses.add(result.exit_code)
        if result.exit_code:
            assert re.search(r"(?m)^error: \S", result.stderr)
        else:
            assert not re.search(r"(?i)\b(nan|inf)\b", result.stdout)
            assert all(np.isfinite(v).all() for v in bladecli.load(path).blade.columns().values())
    assert {0, 2} <= statuses <= {0, 2, 3}
