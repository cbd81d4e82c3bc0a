import pytest
from drawn_blades import layup, loaded, of_carbon
from support import beam_u, refused, report

from bladecli.output.pictures.sections import draw_blade, draw_sections


@pytest.mark.parametrize(("stations", "panels"), [(2, 2), (14, 12)])
def test_the_given_stations_are_drawn_with_their_parts_and_centres(stations, panels):
    from matplotlib.figure import Figure

    layers = [
        {"name": "skin", "thickness": 0.01},
        {"name": "web", "thickness": 0.01, "web_at": 0.3},
    ]
    chord = {"from": 1, "to": 0.9, "count": stations}
    deck = loaded(layup(layers, radius=chord | {"to": 10}, chord=chord, pitch_axis=0.3))
    figure = Figure().subfigures()
    draw_sections(figure, deck)
    assert len(figure.axes) == panels
    assert figure.axes[-1].get_title() == f"{stations}: radius 10, chord 0.9 m"
    marks = {line.get_label(): line.get_xydata().tolist() for line in figure.axes[0].lines}
    assert marks["shear centre"] == [list(deck.sections[0].properties.shear_centre)]
    assert [text.get_text() for text in figure.legends[0].texts][:3] == [
        "skin",
        "web",
        "principal axes",
    ]


def test_fibre_angles_are_marked():
    from matplotlib.figure import Figure

    layers = [
        {"thickness": 0.01, "angle": "(+-45)s"},
        {"thickness": 0.01, "web_at": 0.3, "angle": 20},
    ]
    figure = Figure().subfigures()
    draw_sections(figure, loaded(of_carbon(layers)))
    assert [text.get_text() for text in figure.axes[0].texts] == ["(45/-45)s", "20°"]
    strokes = [line.get_marker() for line in figure.axes[0].lines]
    assert sorted(mark[2] for mark in strokes if isinstance(mark, tuple)) == [-45, 20, 45]


def test_the_planform_is_to_scale_about_the_reference_axis():
    from matplotlib.figure import Figure

    layers = [{"thickness": 0.01}, {"thickness": 0.01, "chord_range": [0.2, 0.4], "span": [0, 0.5]}]
    figure = Figure()
    draw_blade(figure, loaded(layup(layers, "naca0012", pitch_axis=0.3)))
    planform = figure.axes[0]
    skin, cap = (drawn.get_paths()[0].get_extents().extents for drawn in planform.collections)
    assert planform.get_aspect() == 1
    assert [*skin, *cap] == pytest.approx([0, -0.3, 10, 0.7, 0, -0.1, 5, 0.1], abs=1e-6)


def test_check_draws_one_blade_that_has_a_chord(tmp_path):
    plot = "--plot", tmp_path / "blade.svg"
    assert "Give its `chord`" in refused("check", beam_u(), *plot)
    assert "Give one file" in refused("check", beam_u(), "other.yaml", *plot)
    assert report("check", beam_u(chord=0.1), *plot) == report("check", beam_u(chord=0.1))
    assert "radius (m)" in plot[1].read_text()
