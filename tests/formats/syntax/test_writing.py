"""A written deck is easy to read, and reads back the same."""

from hypothesis import given, settings
from hypothesis import strategies as st

from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.yaml_tree import parse, yaml_text


def test_the_layout():
    table = "radius  mass\n0       1\n"
    blade = {"radius": ["0", "1e3"], "point_masses": [{"radius": "1", "mass": "2"}]}
    deck = {"title": "A: b", "rotor": {"lag_hinge": True}, "blade": blade}
    blade["paths"] = [{"offset": ["0", "-1"], "table": table}]
    assert yaml_text(deck) == (
        "title: 'A: b'\n\nrotor:\n  lag_hinge: true\n\nblade:\n  radius: [0, 1e3]\n"
        "  point_masses:\n    - {radius: 1, mass: 2}\n"
        "  paths:\n    - offset: [0, -1]\n      table: |\n        radius  mass\n        0       1\n"
    )


@settings(max_examples=60)
@given(st.text(" :#'\"\\[]{},&*!|>%@`~-?ü螺a1", max_size=8) | st.sampled_from(["null", "no"]))
def test_any_text_reads_back(text):
    tree = parse(Source("deck", yaml_text({"title": text, "parts": [{"name": text}]}))).value
    assert tree["title"].value == tree["parts"].value[0].value["name"].value == text
