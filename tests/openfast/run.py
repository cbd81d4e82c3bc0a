"""Run the files that `convert` writes in the real OpenFAST, and compare its modes with ours.

The blade is let go under its own weight, and its modes are found in the root's moments. OpenFAST's
own linearisation errs by up to 2 % on a small blade, where its simulation does not.

    python tests/openfast/run.py PATH_TO_OPENFAST [DECK ...]
"""

import re
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import model
import numpy as np

import bladecli
from bladecli.rotor.damping import ClampedBlade

DECKS = Path(__file__).resolve().parents[2] / "decks"
RATIO = 0.002
SETTINGS = ("rotor.rpm=0", "rotor.pitch=0", "rotor.precone=0", f"rotor.damping_ratio={RATIO}")
# Each program's number, the modes compared, and the tolerances on frequency and on damping.
# ElastoDyn has three assumed shapes, and neither shear nor torsion: it meets the slender beam.
# Its ratios are those of its untwisted shapes, which a twisted blade's modes mix.
PROGRAMS = {"beamdyn": (2, 5, 0.005, 0.03), "elastodyn": (1, 3, 0.03, 0.12)}


def simulated(openfast, path, target, omega):
    """The root's moments by instant, and the time between them."""
    blade, step = bladecli.load(path, SETTINGS).blade, float(f"{0.05 / omega[-1]:.1g}")
    settings = [word for setting in SETTINGS for word in ("--set", setting)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for form, file in (("elastodyn", "blade.dat"), ("beamdyn", "bd.dat")):
            command = ["-m", "bladecli", "convert", path, "--to", form, "-o", folder / file]
            subprocess.run([sys.executable, *command, *settings], check=True, capture_output=True)
        primary = folder / "bd.dat"
        primary.write_text(re.sub(r"True(?=\s+QuasiStaticInit)", "False", primary.read_text()))
        model.write(folder, blade.root, blade.tip, PROGRAMS[target][0], step, 40 / omega[0])
        run = subprocess.run([openfast, "model.fst"], cwd=folder, capture_output=True, text=True)
        if run.returncode:
            sys.exit(run.stdout[-2000:])
        lines = (folder / "model.out").read_text().splitlines()
    at = next(i for i, line in enumerate(lines) if line.startswith("Time"))
    names = zip(lines[at].split(), lines[at + 1].split(), strict=True)
    wanted = [i for i, (name, unit) in enumerate(names) if "RootM" in name and unit != "INVALID"]
    return np.loadtxt(lines[at + 2 :], usecols=wanted), step


def roots_of(signals, step, every=6):
    """The exponents of which the signals are a sum, by the matrix pencil method."""
    rows = np.diff(signals[::every], axis=0)
    windows = np.lib.stride_tricks.sliding_window_view(rows, len(rows) // 3, axis=0)
    _, sizes, right = np.linalg.svd(windows.reshape(-1, windows.shape[-1]), full_matrices=False)
    basis = right[sizes > 1e-4 * sizes[0]][:60].T
    shift = np.linalg.lstsq(basis[:-1], basis[1:], rcond=None)[0]
    return np.log(np.linalg.eigvals(shift).astype(complex)) / (every * step)


def main(openfast, *paths):
    passed = True
    print("DECK                 PROGRAM    MODES  FREQUENCY (%)  DAMPING OF FLAP 1, LAG 1 (%)")
    for path in paths or [DECKS / f"{n}.yaml" for n in ("turbine", "small-turbine", "bend-twist")]:
        deck = bladecli.load(path, SETTINGS)
        for target, (_, count, in_frequency, in_damping) in PROGRAMS.items():
            slender = replace(deck, blade=deck.blade.slender().free_to_twist())
            modes = ClampedBlade(deck if target == "beamdyn" else slender).modes
            omega = np.array([mode.omega for mode in modes.values()][:count])
            roots = roots_of(*simulated(Path(openfast).resolve(), path, target, omega))
            roots = roots[np.abs(roots - 1j * omega[:, None]).argmin(axis=1)]
            first = roots[[list(modes).index(name) for name in ("flap 1", "lag 1")]]
            frequency = np.abs(np.abs(roots) / omega - 1).max()
            damping = np.abs(-first.real / np.abs(first) / RATIO - 1).max()
            within = frequency <= in_frequency and damping <= in_damping
            row = f"{Path(path).stem[:20]:20} {target:10} {count:5} {100 * frequency:14.2f}"
            print(f"{row} {100 * damping:29.2f}{'' if within else '  FAILED'}", flush=True)
            passed &= within
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
