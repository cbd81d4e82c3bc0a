"""`convert --to beamdyn`: read back by bladecli, by openfast-io, and as BeamDyn discretises it."""

import re

import foreign_files as files
import numpy as np
import pytest
import yaml
from foreign_files import beamdyn, hawc2, hertz, saved
from spectral_element import spectral_hertz
from support import BLADES, DECKS, RPM, beam_u, needs_blades, refused, run_deck

import bladecli

BENT = (("0  0  3.6  5", "0.1  0.05  3.6  5"), ("0  0  9  -1", "0.6  0.3  9  -1"))
TWISTS = {"gj": 1, "inertia_normal": 1e-3}


def written(folder, given, *args):
    """The given deck's path, the primary file's, and standard error."""
    if isinstance(given, dict):
        given = saved(folder, {"given.yaml": yaml.safe_dump(given)})
    result = run_deck("convert", given, "--to", "beamdyn", "-o", folder / "out.dat", *args)
    assert (result.exit_code, result.stdout) == (0, ""), result.stderr
    return given, folder / "out.dat", result.stderr


def mounting(said):
    """The settings that the note on ElastoDyn's main file stands for."""
    keys = {"HubRad": "import.hub_radius", "PreCone": "rotor.precone"}
    keys |= {"BlPitch": "rotor.pitch", "RotSpeed": "rotor.rpm"}
    return [
        f"{key}={re.search(rf'{name} ([-.e0-9]*[0-9])', said)[1]}" for name, key in keys.items()
    ]


def value(path, label):
    return int(re.search(rf"(\d+) +{label} ", path.read_text())[1])


@pytest.mark.parametrize(
    ("given", "tolerance"),
    [
        (DECKS / "small-turbine.yaml", 2e-5),
        (DECKS / "precession.yaml", 1e-5),
        (DECKS / "wf1.yaml", 2e-4),
        (DECKS / "single.cards", 1e-4),
        (beam_u(3, {"pitch": 20, "precone": 3}, twist=[10, -5]), 2e-4),
        (beam_u(6, {"pitch": 20}, ei_lag=None, twist=30), 2e-4),
        (beam_u(radius=[0, 0.5, 0.5, 1], ei_flap=[2, 2, 1, 1], twist=[0, 0, 5, 5]), 2e-4),
        (beam_u(tip_mass=0.5, point_masses=[{"radius": 0.3, "mass": 1, "cg_offset": 0.01}]), 5e-4),
        (beam_u(ea=1e4, ga_flap=500, ga_lag=900, shear_offset=[0.05, -0.02], **TWISTS), 3e-4),
    ],
    ids=["layup", "solid", "sections", "cards", "turning", "flap", "step", "masses", "offsets"],
)
def test_every_description_reads_back_to_the_same_frequencies(tmp_path, given, tolerance):
    given, output, said = written(tmp_path, given)
    case = bladecli.load(given).rotor.cases[0]
    wanted = hertz(given, "theory=exact", f"rotor.rpm={case.rpm}", f"rotor.pitch={case.pitch}")
    assert hertz(output, *mounting(said), "modes=5") == pytest.approx(wanted[:5], rel=tolerance)


def test_a_blade_that_leans_both_ways_reads_back_with_its_twist(tmp_path):
    given, output, _ = written(tmp_path, saved(tmp_path, beamdyn(), *BENT))
    before, after = (bladecli.load(each).blade for each in (given, output))
    after = after.at(before.radius)
    np.testing.assert_allclose(after.axis(), before.axis(), atol=1e-9)
    np.testing.assert_allclose(after.twist, before.twist, atol=1e-9)


def test_the_files_pass_beamdyns_own_checks(tmp_path):
    offset = ("sec 1 0.0 0.0 0.0 -12.0", "sec 1 0.03 0.04 0.0 -12.0")
    mass = ("name blade1 ;", "name blade1;\nconcentrated_mass 2 0.1 0 0.2 5 1 2 2.5;")
    _, output, said = written(tmp_path, saved(tmp_path, hawc2(), offset, mass))
    assert re.search("rotary inertia of point masses.*offset from the pitch axis, of 0.05 m", said)
    lines = output.read_text().split("\n")
    assert value(output, "kp_total") >= 3
    assert lines[24].split()[:3] == ["0", "0", "0"]
    rows = (tmp_path / "out_blade.dat").read_text().split("\n")[13:]
    eta = np.array(rows[:-1:15], dtype=float)
    assert (eta[0], eta[-1]) == (0, 1)
    assert np.diff(eta).min() * files.LENGTH / value(output, "refine") > 3.46e-4
    masses = np.array([np.loadtxt(rows[i + 8 : i + 14]) for i in range(0, 15 * len(eta), 15)])
    diagonal = np.einsum("nii->in", masses)
    np.testing.assert_equal(diagonal[1:3], diagonal[:2])
    np.testing.assert_allclose(diagonal[5], diagonal[3] + diagonal[4], rtol=1e-11)
    assert np.linalg.eigvalsh(masses).min() > 0


def test_openfast_3_and_4_have_an_actuator_and_no_modal_damping(tmp_path):
    _, output, _ = written(tmp_path, beam_u(), "--openfast", 4)
    lines = output.read_text().split("\n")
    at = next(i for i, line in enumerate(lines) if "BldFile" in line)
    assert [lines[at + i].split()[1] for i in (2, 7)] == ["UsePitchAct", "SumPrint"]
    assert (tmp_path / "out_blade.dat").read_text().split("\n")[10] == "0"
    assert "--to beamdyn" in refused("convert", beam_u(), "--to", "deck", "--openfast", 4)


def test_openfast_io_reads_the_same_numbers(tmp_path):
    module = pytest.importorskip("openfast_io.FAST_reader", reason="openfast-io is not installed")
    _, output, _ = written(tmp_path, saved(tmp_path, beamdyn(), *BENT))
    reader = module.InputReader_OpenFAST()
    reader.fst_vt["BeamDyn"], reader.fst_vt["BeamDynBlade"] = [{}], [{}]
    reader.read_BeamDyn(str(output))
    primary, blade = reader.fst_vt["BeamDyn"][0], reader.fst_vt["BeamDynBlade"][0]
    assert (primary["quadrature"], primary["order_elem"], primary["NNodeOuts"]) == (
        2,
        value(output, "order_elem"),
        0,
    )
    assert [primary["members"][0][f"kp_{k}r"][-1] for k in "xyz"] == [0.6, 0.3, 9]
    taper = np.interp(blade["radial_stations"], files.FRACTIONS, files.TAPER)[:, None, None]
    np.testing.assert_allclose(blade["beam_stiff"], taper * files.STIFFNESS, 1e-9, 1e-6)
    np.testing.assert_allclose(blade["beam_inertia"], taper * files.INERTIA, 1e-9, 1e-12)


@pytest.mark.parametrize(
    "given", [beam_u(twist=[20, 0], tip_mass=0.2), DECKS / "small-turbine.yaml"], ids=["U", "layup"]
)
def test_the_element_has_the_lowest_order_that_holds_six_modes(tmp_path, given):
    given, output, _ = written(tmp_path, given)
    blade, order = bladecli.load(output).blade, value(output, "order_elem")
    wanted = hertz(given, "theory=exact", "rotor.rpm=0", "modes=6")
    assert spectral_hertz(blade, order, value(output, "refine"), 6) == pytest.approx(wanted, 5e-3)
    assert spectral_hertz(blade, order - 1, 8, 6) != pytest.approx(wanted, 3e-3)
    output = written(tmp_path, given, "--order", 18)[1]
    found = spectral_hertz(blade, value(output, "order_elem"), value(output, "refine"), 6)
    assert found == pytest.approx(wanted, rel=1e-3)


@needs_blades
def test_the_element_is_converged_on_the_nrel_5_mw_as_its_own_file_is_not(tmp_path):
    """From BeamDyn of OpenFAST 3.5.5, refined. At its file's own order, flap 3 is 12 % high."""
    converged = [0.68585, 1.08072, 1.94691, 3.7407, 4.38443, 5.5768, 7.47837, 7.95531]
    _, output, _ = written(
        tmp_path, BLADES / "nrel5mw/NRELOffshrBsline5MW_BeamDyn.dat", "--order", 18
    )
    blade = bladecli.load(output).blade
    assert spectral_hertz(blade, 5, 1)[4] / converged[4] == pytest.approx(1.12, abs=0.002)
    found = spectral_hertz(blade, value(output, "order_elem"), value(output, "refine"))
    assert found == pytest.approx(converged, rel=1e-3)


def test_what_beamdyn_holds_only_nearly_is_said(tmp_path):
    kinked = beam_u(RPM, radius=[0, 0.85, 1], sweep=[0, 0, 0.15], twist=[0, 0, 30])
    said = written(tmp_path, kinked)[2]
    assert re.search("misses the axis by .* m at z = .* and the twist by", said)
    assert "very stiff: flap shear, lag shear, stretch, torsion" in said
    assert "warning" not in written(tmp_path, beam_u(twist=[10, 0], sweep=[0, 0.1]))[2]
    step = beam_u(radius=[0, 0.5, 0.5, 1], ei_flap=[9, 9, 1, 1], ei_lag=20)
    assert "converges slowly" in written(tmp_path, step)[2]


def test_both_files_are_written_or_neither(tmp_path):
    assert "two files" in refused("convert", beam_u(), "--to", "beamdyn")
    (tmp_path / "out_blade.dat").mkdir()
    refused("convert", beam_u(), "--to", "beamdyn", "-o", tmp_path / "out.dat")
    assert [each.name for each in tmp_path.iterdir()] == ["out_blade.dat"]


def test_the_damping_is_kept_or_fitted_to_the_first_modes(tmp_path):
    """A uniform beam's first frequencies are 3.516 and 7.032, and its ratio is mu omega / 2."""
    output = written(tmp_path, beam_u(rotor={"damping_ratio": {"flap": 0.01, "lag": 0.03}}))[1]
    mu = bladecli.load(output).rotor.stiffness_damping
    assert mu[3:5] == pytest.approx((0.06 / 7.032, 0.02 / 3.516), rel=1e-4)
    (tmp_path / "again").mkdir()
    assert bladecli.load(written(tmp_path / "again", output)[1]).rotor.stiffness_damping == mu
    assert (
        run_deck("convert", output, "--to", "elastodyn", "-o", tmp_path / "ed.dat").exit_code == 0
    )
    ratios = bladecli.load(
        tmp_path / "ed.dat", ["import.hub_radius=0", "import.tip_radius=1"]
    ).rotor.damping_ratio
    assert (*ratios.flap, *ratios.lag) == pytest.approx((0.01, 0.06267, 0.03), rel=1e-3)
