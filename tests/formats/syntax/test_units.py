"""Units in values, headings and rows. The sizes are those of NIST Special Publication 811."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DECKS, refused

import bladecli
from bladecli.errors import InputError, Place
from bladecli.formats.syntax import numbers
from bladecli.formats.syntax.units import factor, quantity_of
from bladecli.model.units import IPS, SI

POUND, INCH = 4.4482216152605, 0.0254


@pytest.mark.parametrize(
    ("key", "units", "spellings", "size"),
    [
        ("chord", SI, "mm|MM|millimetres", 1e-3),
        ("chord", SI, 'in|inch|"', INCH),
        ("chord", IPS, "ft|feet", 12),
        ("thickness", IPS, "mil", 1e-3),
        ("twist", SI, "rad|radians", 57.29577951308232),
        ("twist", SI, "deg|°|Degrees", 1),
        ("flap_moment", SI, "kN-m|kNm|kN m|kN·m|KN*M|kN.m|knm", 1e3),
        ("flap_moment", SI, "Nm|N-m|NM", 1),
        ("flap_moment", SI, "MNm|MN-m", 1e6),
        ("flap_moment", SI, "lb-ft|ft-lb|ftlb|lbf ft", POUND * 12 * INCH),
        ("tension", SI, "mN", 1e-3),
        ("ei_flap", SI, "N mm^2|Nmm²|N.mm2|N*mm**2", 1e-6),
        ("ei_flap", IPS, "lb-in2|lbf in^2", 1),
        ("modulus", SI, "GPa|gpa|kN/mm2", 1e9),
        ("modulus", IPS, "Msi", 1e6),
        ("modulus", SI, "psi|lb/in^2", POUND / INCH**2),
        ("density", SI, "g/cm3|g/cc|t/m³|g cm-3", 1e3),
        ("density", IPS, "kg/m^3", INCH**3 / 0.45359237),
        ("blade.mass", IPS, "lb/in|lbm per in", INCH / 9.80665),
        ("blade.point_masses[2].mass", SI, "g|gram", 1e-3),
        ("flow", SI, "mph", 0.44704),
        ("flow", SI, "km/h|kph", 1 / 3.6),
        ("flow", SI, "kn|kt|knots", 1852 / 3600),
        ("rpm", SI, "RPM|1/min|min^-1|rev/min", 1),
        ("rpm", SI, "rad/s", 30 / np.pi),
        ("rpm", SI, "Hz", 60),
        ("require.frequency.flap 1.min", SI, "rad/s", 0.5 / np.pi),
        ("yaw_rate", SI, "deg/s|°/s", np.pi / 180),
        ("pitch_spring", SI, "N m/deg", 180 / np.pi),
        ("hours", SI, "year|years", 8766),
        ("pitch_axis", SI, "%", 0.01),
    ],
)
def test_sizes(key, units, spellings, size):
    for unit in spellings.split("|"):
        assert factor(unit, quantity_of(key), units, Place()) == pytest.approx(size, rel=1e-12), (
            unit
        )


@pytest.mark.parametrize(
    ("key", "unit"),
    [("chord", "kg"), ("twist", "-"), ("rpm", "1/s"), ("twist", "grad"), ("tip_mass", "ton")],
)
def test_a_wrong_or_doubtful_unit_is_refused(key, unit):
    with pytest.raises(InputError, match="Give"):
        factor(unit, quantity_of(key), SI, Place())


def blade(**keys):
    given = {"radius": [0.1, 0.5], "mass": 1, "ei_flap": 9} | keys
    return {"units": "si", "blade": given}


@pytest.mark.parametrize(
    "radius",
    [
        ["100 mm", "50cm"],
        "100 500 mm",
        "100, 500 mm",
        "100:500:400 mm",
        {"from": "10 cm", "to": "0.5 m", "count": 2},
        ["100 500 mm"],
        "1e2 5.0D+02mm",
    ],
    ids=str,
)
def test_values_with_units(radius):
    assert bladecli.load(blade(radius=radius)).blade.radius.tolist() == [0.1, 0.5]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"radius": [100, "500 mm"]}, "blade.radius[1]: '100' has no unit"),
        ({"radius": "100 mm, 500 mm"}, "one unit after the last number"),
        ({"ei_flap": "9 GPa"}, "blade.ei_flap: the unit 'GPa' has the wrong dimension. Give N m^2"),
        ({"mass": "1 parsnip"}, "'parsnip' is not a unit"),
    ],
)
def test_values_that_cannot_be_converted(keys, words):
    assert words in refused("check", blade(**keys))


@pytest.mark.parametrize(
    "table",
    [
        "radius (mm), mass [g/m], ei_flap (kN mm^2)\n100, 1000, 9000\n500, 1000, 9000",
        "radius, mass, ei_flap\nmm, g/m, kN mm2\n100, 1000, 9000\n500, 1000, 9000",
        "mm;g/m;kN mm²\nradius;mass;ei_flap\n100;1000;9000\n500;1000;9000",
        "radius mass ei_flap\n(mm) (g/m) (kN mm^2)\n100 1000 9000\n500 1000 9000",
        "# radius, mass, ei_flap\n# mm, g/m, kNmm2\n100, 1000, 9000\n500, 1000, 9000",
        "radius,mass,ei_flap,notes\nmm,g/m,kNmm2,\n100,1000,9000,root\n500,1000,9000,",
        "radius,mass,ei_flap\n100 mm,1000 g/m,9\n500 mm,1 kg/m,9",
    ],
    ids=range(7),
)
def test_tables_with_units(table):
    found = bladecli.load({"units": "si", "blade": {"table": table}}).blade
    assert [*found.radius, *found.mass, *found.ei_flap] == pytest.approx([0.1, 0.5, 1, 1, 9, 9])


@pytest.mark.parametrize(
    ("top", "words"),
    [
        ("radius mass ei_flap\nmm kg/m N m^2", "4 units for 3 columns"),
        ("radius(m) mass ei_flap\nmm kg/m Nm2", "a second unit"),
        ("All lengths in mm\nradius mass ei_flap", "speaks of mm"),
    ],
)
def test_a_unit_whose_column_is_in_doubt_is_refused(top, words):
    table = f"{top}\n100 1 9\n500 1 9\n"
    assert words in refused("check", {"units": "si", "blade": {"table": table}})


def test_a_drawn_blade_in_millimetres_is_the_same_blade():
    changes = [
        "layup.chord=260 240 170 125 90 mm",
        "layup.layers.3.thickness=2 mm",
        "materials.uni.modulus=38 GPa",
        "materials.uni.density=1.9 g/cm3",
    ]
    own, other = (bladecli.load(DECKS / "small-turbine.yaml", each).blade for each in ([], changes))
    assert other.ei_flap == pytest.approx(own.ei_flap, rel=1e-12)
    assert other.mass == pytest.approx(own.mass, rel=1e-12)


def test_a_solids_nodes_in_millimetres():
    nodes = "x (mm), y (mm)\n0,0\n25,0\n50,0\n50,5\n50,10\n25,10\n0,10\n0,5\n"
    solid = {"radius": [0, 1], "nodes": nodes, "setting_angle": 90}
    solid["material"] = {"modulus": 70e9, "density": 2000}
    assert bladecli.load({"units": "si", "solid": solid}).blade.mass == pytest.approx(1)


@settings(max_examples=200)
@given(
    st.lists(st.text("0125.,-+e", min_size=1, max_size=6), min_size=1, max_size=3),
    st.sampled_from([None, ".", ",", ".,"]),
)
def test_a_column_read_at_once_is_read_as_its_cells_are(cells, mark):
    found = numbers.plain_numbers("\n".join(cells), mark)
    if found is not None:
        assert found.tolist() == [numbers.number(cell, Place(), mark) for cell in cells]
