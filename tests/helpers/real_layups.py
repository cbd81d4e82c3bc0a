"""The IEA 15 MW blade from its layers, against the reference that lies beside its files.

That is a separate finite-element model of the same layers. Each function gives its worst errors,
as fractions of the reference's tolerances.
"""

from functools import cache

import numpy as np
import yaml
from support import BLADES

import bladecli

FILES = [BLADES / f"iea15mw_windio{version}" / "IEA-15-240-RWT.yaml" for version in (1, 2)]
CAPS = ("Spar_Cap_SS", "Spar_Cap_PS")


@cache
def reference():
    text = (BLADES.parent / "reference" / "real-layups.yaml").read_text()
    return yaml.safe_load(text)


def radius(s):
    return 3.97 + 117 * np.array(s, float)


def loaded(file, changes=None, **blocks):
    return bladecli.load({"layup": {"import": str(file), "changes": changes}} | blocks)


def properties(blade, s):
    """As the reference defines them, in BeamDyn's axes."""
    at = blade.at(radius(s))
    k, m = (np.moveaxis(x, 0, -1) for x in (at.stiffness_matrix, at.mass_matrix))
    compliance = np.linalg.inv(at.stiffness_matrix)
    c, bending = np.moveaxis(compliance, 0, -1), np.linalg.inv(compliance[:, 3:5, 3:5])
    return {
        "mass": m[2, 2],
        "ea": k[2, 2],
        "ei_edge": bending[:, 0, 0],
        "ei_flap": bending[:, 1, 1],
        "gj": 1 / c[5, 5],
        "ga_flap": 1 / (c[0, 0] - c[0, 5] ** 2 / c[5, 5]),
        "ga_edge": 1 / (c[1, 1] - c[1, 5] ** 2 / c[5, 5]),
        "i_edge": m[3, 3] - m[2, 3] ** 2 / m[2, 2],
        "i_flap": m[4, 4] - m[2, 4] ** 2 / m[2, 2],
        "tc_y": k[2, 3] / k[2, 2],
        "tc_x": -k[2, 4] / k[2, 2],
        "cg_y": m[2, 3] / m[2, 2],
        "cg_x": -m[2, 4] / m[2, 2],
        "sc_y": c[0, 5] / c[5, 5],
        "sc_x": -c[1, 5] / c[5, 5],
    }


def _of_properties(deck, known):
    limits, s, misses = reference()["tolerance"], np.array(known["s"]), {}
    first, last = limits["doubled_for_s"]
    for name, found in properties(deck.blade, s).items():
        expected = np.array(known[name], float)
        scale = expected if name in limits["percent"] else np.array(known["chord"])
        percent = (limits["percent"] | limits["percent_of_chord"])[name] * (
            1 + (s >= first) * (s <= last)
        )
        misses[name] = np.abs(100 * (found - expected) / scale / percent).max()
    return misses


def of_sections(file):
    deck, known, limits = loaded(file), reference()["mass"], reference()["tolerance"]
    masses = dict.fromkeys(known["by_material"], 0.0)
    steps = np.hypot(np.diff(deck.blade.radius), np.diff(deck.blade.prebend))
    for i, part in enumerate(deck.sections[0].parts):
        area = np.array([section.parts[i].area for section in deck.sections])
        masses[part.material.name] += part.material.density * steps @ (area[1:] + area[:-1]) / 2
    worst = max(abs(masses[name] / mass - 1) for name, mass in known["by_material"].items())
    total = abs(deck.blade.mass_moment() / known["total"] - 1)
    return _of_properties(deck, reference()["sections"]) | {
        "total mass": 100 * total / limits["total_mass_percent"],
        "mass by material": 100 * worst / limits["material_mass_percent"],
    }


def of_thinner_caps(file):
    deck = loaded(file, {cap: {"scale": 0.8} for cap in CAPS})
    return {"caps at 0.8": max(_of_properties(deck, reference()["caps_scaled_by_0p8"]).values())}


def _strength(file, cases):
    keys = ("flap_moment", "lag_moment")
    loads = {
        str(i): {"axes": "section", "radius": radius(case["s"])} | {k: case.get(k) for k in keys}
        for i, case in enumerate(cases)
    }
    return bladecli.strength(loaded(file, rotor={"rpm": 0}, strength={"loads": loads}))


def _of_buckling(factor, bifurcation):
    low, high = reference()["tolerance"]["buckling_over_bifurcation"]
    return abs(2 * factor / bifurcation - low - high) / (high - low)


def of_cases(file):
    cases, limits = reference()["strength"], reference()["tolerance"]
    result, misses = _strength(file, cases), {"buckling": [], "cap strain": [], "other strain": []}
    for i, case in enumerate(cases):
        own = [c for c in result.checks if c.load_case == str(i)]
        buckle = next(check for check in own if check.kind == "buckling")
        assert buckle.part.startswith(case["side"])
        misses["buckling"].append(_of_buckling(buckle.factor, case["bifurcation"]))
        peaks = [p for p in result.peaks if p.case == buckle.case and p.direction == "along"]
        for part, strain in case["microstrain"].items():
            error = max(1e6 * abs(p.strain) for p in peaks if p.part == part) - abs(strain)
            if part in CAPS:
                misses["cap strain"].append(
                    abs(100 * error / strain) / limits["cap_strain_percent"]
                )
            else:
                misses["other strain"].append(abs(error) / limits["other_strain_microstrain"])
    return {name: max(values) for name, values in misses.items()}


def of_the_verdict(file):
    known = reference()["whole_blade"]
    result = _strength(file, [known])
    buckle, stresses = result.checks[0], [c for c in result.checks if c.kind == "stress"]
    cap = next(check for check in stresses if check.part in CAPS)
    assert (result.passed, buckle.part, cap.part) == (False, "upper aft panel", CAPS[0])
    misses = {}
    for name, check in {
        "bifurcation": buckle,
        "stress_factor": stresses[0],
        "spar_cap_factor": cap,
    }.items():
        expected = known[f"least_{name}"]
        first, last = radius(expected["s_between"])
        assert first <= check.radius <= last
        if check is buckle:
            misses[f"least {name}"] = _of_buckling(check.factor, expected["value"])
        else:
            error = abs(check.factor / expected["value"] - 1)
            misses[f"least {name}"] = 100 * error / expected["percent"]
    return misses
