import pytest
from drawn_blades import layup, loaded, of_carbon

from bladecli.output.pictures.sections import draw_sections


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
