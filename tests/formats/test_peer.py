"""pyBmodes reads what `convert` writes. These run only where it is installed."""

import numpy as np
import pytest
from foreign_files import elastodyn, hertz, saved
from support import run

import bladecli
from bladecli.formats.export.elastodyn import POWERS, fitted

models = pytest.importorskip("pybmodes.models")
FLAT = ("rotor.pitch=0", "rotor.precone=0", "modes=5")


@pytest.fixture
def main(tmp_path):
    return saved(tmp_path, elastodyn(), ("4.5   TipMass", "0 TipMass"))


def test_it_finds_our_frequencies_in_our_bmodes_input(main, tmp_path):
    assert run("convert", main, "--to", "bmi", "-o", tmp_path / "out.bmi").exit_code == 0
    found = models.RotatingBlade(tmp_path / "out.bmi").run(n_modes=5).frequencies[:5]
    assert found == pytest.approx(hertz(main, *FLAT), rel=2e-4)


def test_it_reads_our_elastodyn_blade_file(main, tmp_path):
    from pybmodes.io.elastodyn_reader import read_elastodyn_blade

    run("convert", main, "--to", "deck", "-o", tmp_path / "out.yaml")
    run("convert", tmp_path / "out.yaml", "--to", "elastodyn", "-o", tmp_path / "out.dat")
    found, deck = read_elastodyn_blade(tmp_path / "out.dat"), bladecli.load(main)
    assert found.flp_stff == pytest.approx(deck.blade.ei_flap)
    assert found.strc_twst == pytest.approx(-deck.blade.twist)
    terms = np.linspace(0, 1, 11)[:, None] ** POWERS
    fit = fitted(deck.blade, deck.rotor.cases[0].speed)[0]
    assert terms @ found.bld_fl1_sh == pytest.approx(terms @ fit.coefficients, abs=1e-5)
