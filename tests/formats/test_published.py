"""Published blades, against pyBmodes 1.19.1 on a converged mesh and against each other."""

import numpy as np
import pytest
from foreign_files import assert_same_blade, hertz
from support import BLADES, needs_blades

import bladecli
from bladecli.formats.export.elastodyn import fitted

pytestmark = needs_blades

FILES = {
    "test01": "bmodes_certtest/Test01_nonunif_blade.bmi",
    "test02": "bmodes_certtest/Test02_blade_with_tip_mass.bmi",
    "nrel": "nrel5mw/NRELOffshrBsline5MW_Onshore_ElastoDyn.dat",
    "iea": "iea15mw/Monopile/IEA-15-240-RWT-Monopile_ElastoDyn.dat",
    "uae": "uae_phase6/Test10_ElastoDyn.dat",
    "aoc": "aoc15_50/Test07_ElastoDyn.dat",
    "swrt": "swrt/Test15_ElastoDyn.dat",
    "dtu": "dtu10mw/Subcomponents/DTU_10MW_NAUTILUS_GoM_ElastoDyn.dat",
}
# The speed, the first five frequencies in Hz, and which of them are flap (F) or lag (L).
ROWS = [
    ("test01", 0, [1.2293, 1.8683, 3.6605, 6.2894, 7.9762], None),
    ("test01", 60, [1.7792, 2.0007, 4.3346, 6.5986, 8.6597], None),
    ("test02", 0, [1.1269, 1.7518, 3.1737, 5.583, 7.0218], None),
    ("nrel", 0, [0.6777, 1.0864, 1.9543, 4.009, 4.5557], "FLFLF"),
    ("nrel", 12.1, [0.7294, 1.0952, 2.0136, 4.0315, 4.6101], "FLFLF"),
    ("iea", 0, [0.53876, 0.72795, 1.6034, 2.2806, 3.2652], "FLFLF"),
    ("iea", 7.56, [0.56291, 0.73365, 1.6293, 2.295, 3.2908], "FLFLF"),
    ("uae", 0, [7.0127, 8.0728, 29.464, 39.907, 71.995], "FLFLF"),
    ("uae", 71.9, [7.166, 8.1115, 29.625, 39.999, 72.151], "FLFLF"),
    ("aoc", 0, [4.0682, 8.397, 13.652, 32.758, 34.023], "FLFLF"),
    ("aoc", 64.14, [4.3047, 8.4182, 13.963, 32.911, 34.258], "FLFLF"),  # tip mass in the tension
    ("swrt", 0, [2.7481, 17.196, 18.214, 48.096, 94.164], "FFLFF"),
    ("swrt", 188, [4.57, 18.316, 19.21, 50.156, 96.314], "FLFFF"),
    ("dtu", 0, [0.62018, 0.96132, 1.7899, 2.9297, 3.7395], "FLFLF"),
    ("dtu", 9.6, [0.65766, 0.96852, 1.8293, 2.9471, 3.7781], "FLFLF"),
]
MASSES = {"nrel": 17608.83, "iea": 68515.99, "uae": 70.26, "aoc": 138.87, "swrt": 10.84}
MASSES |= {"dtu": 41738.79}
FLAT = ("rotor.pitch=0", "rotor.precone=0", "modes=5")
BEAMDYN = BLADES / "iea15mw/IEA-15-240-RWT/IEA-15-240-RWT_BeamDyn.dat"
HTC = BLADES / "iea15mw_hawc2/IEA_15MW_RWT_WTG_bodies_noFPM.htc"


@pytest.mark.parametrize(("name", "rpm", "expected", "kinds"), ROWS)
def test_frequencies(name, rpm, expected, kinds):
    deck = bladecli.load(BLADES / FILES[name], [*FLAT, f"rotor.rpm={rpm}", "theory=slender"])
    modes = bladecli.modes(deck).cases[0].modes
    assert [mode.hz for mode in modes] == pytest.approx(expected, rel=5e-4 if kinds else 1e-3)
    assert kinds in (None, "".join(mode.direction[0].upper() for mode in modes))


@pytest.mark.parametrize("name", MASSES)
def test_masses(name):
    blade = bladecli.load(BLADES / FILES[name]).blade
    tip = sum(point.mass for point in blade.point_masses)
    assert blade.mass_moment() - tip == pytest.approx(MASSES[name], abs=0.005)


def test_iea_15_mw_in_four_formats():
    settings = (*FLAT, "rotor.rpm=7.56", "import.hub_radius=3.97")
    paths = (BEAMDYN, BLADES / "iea15mw_windio2/IEA-15-240-RWT.yaml", HTC, BLADES / FILES["iea"])
    beamdyn, windio, hawc2, elastodyn = (hertz(path, *settings) for path in paths)
    assert windio == pytest.approx(beamdyn, rel=1e-5)
    assert hawc2 == pytest.approx(beamdyn, rel=2.8e-3)
    for other in paths[:3]:  # ElastoDyn's beam has no shear or prebend
        assert elastodyn[:2] == pytest.approx(
            hertz(other, *settings, "theory=slender")[:2], rel=0.05
        )


def test_iea_15_mw_under_the_exact_theory():
    """HAWC2's torsion is higher, for its radii of gyration: see the manual."""
    settings = ("rotor.rpm=7.56", "rotor.precone=-4", "import.hub_radius=3.97", "modes=8")
    beamdyn = hertz(BEAMDYN, *settings)
    for version in (1, 2):
        windio = BLADES / f"iea15mw_windio{version}/IEA-15-240-RWT.yaml"
        assert hertz(windio, *settings) == pytest.approx(beamdyn, rel=1e-3)
    assert hertz(HTC, *settings)[:5] == pytest.approx(beamdyn[:5], rel=5e-3)


def test_hawc2_and_beamdyn_agree_on_every_sign():
    full = f"import.st_file={HTC.parent}/IEA_15MW_RWT_Blade_st_FPM.st"
    first, other = (bladecli.load(path).blade for path in (BEAMDYN, HTC))
    twists = [
        b.interpolate(b.twist, b.root + b.length * np.array([0.25, 0.5])) for b in (first, other)
    ]
    assert twists[1] == pytest.approx(twists[0], abs=0.007)
    # At the same stations: BeamDyn places them along z, and HAWC2 along the curved axis.
    blades = [bladecli.load(BEAMDYN).blade]
    blades += [bladecli.load(HTC, settings).blade.slender() for settings in ([], [full])]
    first, *others = (b.at(b.root + b.length * np.array([0.25, 0.5])) for b in blades)
    for other in others:
        for name in ("ei_cross", "cg_offset", "gj"):
            wanted = getattr(first, name)
            assert getattr(other, name) == pytest.approx(wanted, abs=1e-3 * max(abs(wanted))), name


def test_nrel_5_mw_in_three_layouts():
    six = bladecli.load(BLADES / FILES["nrel"]).blade
    five = bladecli.load(BLADES / FILES["nrel"].replace("nrel5mw", "nrel5mw_5col")).blade
    assert_same_blade(five, six)
    matrices = BLADES / "nrel5mw/NRELOffshrBsline5MW_BeamDyn.dat"
    found = bladecli.load(matrices, ["import.hub_radius=1.5"]).blade
    for name, factor in (("ei_flap", 1), ("ei_lag", 1), ("twist", 1), ("mass", 1.04536)):
        assert factor * getattr(found, name) == pytest.approx(getattr(six, name), abs=1e-4)


def test_fast_7_holds_the_blade_of_the_bmodes_test():
    radii = ["import.hub_radius=1.75", "import.tip_radius=35"]
    found = bladecli.load(BLADES / "fast7_17col/Baseline_Blade.dat", radii).blade
    same = bladecli.load(BLADES / FILES["test01"]).blade
    for name in ("radius", "mass", "ei_flap", "twist"):
        assert getattr(found, name) == pytest.approx(getattr(same, name))


def test_polynomials_keep_the_frequencies_of_the_nrel_5_mw_blade():
    """A fit of the deflections alone puts flap 2 too high by 9 %."""
    deck = bladecli.load(BLADES / FILES["nrel"])
    for fit in fitted(deck.blade, deck.rotor.cases[0].speed):
        assert 0 < fit.frequency_error < 0.025
        assert fit.rms_error < 0.0065
