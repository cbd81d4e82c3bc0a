"""One small blade in each of the other tools' formats, and the deck that it must read as.

The section is four fibres, so its matrices follow from their definitions alone.
"""

from pathlib import Path

import numpy as np
import yaml

import bladecli

HUB, LENGTH = 1.0, 9.0
FRACTIONS = (0.0, 0.4, 1.0)
TWIST = (12.0, 5.0, -1.0)  # toward feather
TAPER = (1.0, 0.6, 0.2)  # of every stiffness and mass

# Toward the suction side, toward the trailing edge, EA, and mass per length.
UP, AFT, EA, MASS = np.array(
    [
        (0.06, -0.10, 9e7, 8.0),
        (-0.05, -0.05, 8e7, 7.0),
        (0.03, 0.30, 2e7, 4.0),
        (0.01, 0.45, 1e7, 5.0),
    ]
).T
SHEAR_CENTRE = (0.01, -0.08)
GJ, SHEAR = 2.0e5, 1.0e7


def second_moments(weights):
    """The centre as (up, aft), and the integrals of up^2, aft^2 and their product about it."""
    centre = weights @ UP / weights.sum(), weights @ AFT / weights.sum()
    up, aft = UP - centre[0], AFT - centre[1]
    return centre, weights @ up**2, weights @ aft**2, weights @ (up * aft)


TENSION_CENTRE, EI_FLAP, EI_LAG, EI_CROSS = second_moments(EA)
GRAVITY_CENTRE, INERTIA_CHORD, INERTIA_NORMAL, _ = second_moments(MASS)


def matrices(x, y, shear_centre):
    """Stiffness and mass of the fibres at (x, y), in any right-handed axes with z to the tip."""
    zero, one = np.zeros(4), np.ones(4)
    along = np.array([zero, zero, one, y, -x, zero])
    across = [np.array([one, *[zero] * 4, -y]), np.array([zero, one, *[zero] * 3, x])]
    shear = np.array([[1, 0, 0, 0, 0, -shear_centre[1]], [0, 1, 0, 0, 0, shear_centre[0]]])
    stiffness = along * EA @ along.T + SHEAR * shear.T @ shear + np.diag([0] * 5 + [GJ])
    return stiffness, sum(motion * MASS @ motion.T for motion in (along, *across))


STIFFNESS, INERTIA = matrices(UP, AFT, SHEAR_CENTRE)


def tapered(value):
    return [float(value * factor) for factor in TAPER]


def rows(table):
    return "".join("  ".join(f"{value:.12g}" for value in row) + "\n" for row in table)


def deck(full=True, **rotor):
    """The blade as a deck: in full, or as the bending beam of ElastoDyn."""
    blade = {
        "radius": [HUB + LENGTH * fraction for fraction in FRACTIONS],
        "twist": list(TWIST),
        "mass": tapered(MASS.sum()),
        "ei_flap": tapered(EI_FLAP),
        "ei_lag": tapered(EI_LAG),
    }
    above = GRAVITY_CENTRE[0] - SHEAR_CENTRE[0]
    more = {
        "ei_cross": tapered(EI_CROSS),
        "gj": tapered(GJ),
        "ea": tapered(EA.sum()),
        "cg_offset": float(SHEAR_CENTRE[1] - GRAVITY_CENTRE[1]),
        "inertia_chord": tapered(INERTIA_CHORD + MASS.sum() * above**2),
        "inertia_normal": tapered(INERTIA_NORMAL),
    }
    rotor = {"twist_sense": "feather"} | rotor
    return {"units": "si", "rotor": rotor, "blade": blade | (more if full else {})}


def elastodyn(columns="BlFract PitchAxis StrcTwst BMassDen FlpStff EdgStff"):
    values = {
        "BlFract": FRACTIONS,
        "StrcTwst": TWIST,
        "BMassDen": tapered(MASS.sum() / 1.25),
        "FlpStff": tapered(EI_FLAP / 2),
        "EdgStff": tapered(EI_LAG / 0.5),
    }
    table = np.array([values.get(name, [0.25] * 3) for name in columns.split()]).T
    shapes = "".join(
        f"   {value}   {shape}({power}) - of x^{power}\n"
        for shape in ("BldFl1Sh", "BldFl2Sh", "BldEdgSh")
        for power, value in zip(range(2, 7), (1.5, -0.5, 0.0, 0.0, 0.0), strict=True)
    )
    blade = f"""------- ELASTODYN INDIVIDUAL BLADE INPUT FILE -------
Test blade
------- BLADE PARAMETERS -------
     3   NBlInpSt    - stations
   1.5   BldFlDmp(1) - damping
   1.5   BldFlDmp(2) - damping
   1.5   BldEdDmp(1) - damping
------- BLADE ADJUSTMENT FACTORS -------
   1.1   FlStTunr(1) - tuner
   1.0   FlStTunr(2) - tuner
  1.25   AdjBlMs     - on mass  ! 1.3 before
   2.0   AdjFlSt     - on flap
   0.5   AdjEdSt     - on edge
------- DISTRIBUTED BLADE PROPERTIES -------
{columns}
{" (-)" * len(table.T)}
{rows(table)}------- BLADE MODE SHAPES -------
{shapes}"""
    main = """------- ELASTODYN INPUT FILE -------
Test rotor
------- INITIAL CONDITIONS -------
False    TeetDOF     - teeter
   3.5   BlPitch(1)  - pitch
   3.5   BlPitch(2)  - pitch
  90.0   RotSpeed    - speed
------- TURBINE CONFIGURATION -------
     2   NumBl       - blades
  10.0   TipRad      - tip
   1.0   HubRad      - root
  -2.5   PreCone(1)  - cone
   4.5   TipMass(1)  - tip brake
"blade.dat"  BldFile(1)  - the blade
5, 9, 13 BldGagNd    - gauges
         OutList     - channels
"RotSpeed"           - speed
END
"""
    return {"main.dat": main, "blade.dat": blade}


def bmodes():
    """Its tension centre lies 0.05 behind its shear centre, and its centre of gravity 0.1."""
    mass, ea = MASS.sum(), EA.sum()
    inertias = (mass / 2, INERTIA_CHORD, INERTIA_NORMAL + mass * 0.1**2)
    stiffnesses = (EI_FLAP / 4, EI_LAG + ea * 0.05**2, GJ, ea)
    scaled = [tapered(value) for value in (*inertias, *stiffnesses)]
    table = np.array([FRACTIONS, TWIST, TWIST, *scaled, [0.1] * 3, [-0.02] * 3, [0.03] * 3]).T
    sections = (
        f"Test sections\n3   n_secs:  stations\n\nsec_loc and so on\n(-)\n{rows(table)}\nA note"
    )
    main = """======  BModes v3.00 Main Input File  ======
Test blade

--------- General parameters ---------
true     Echo         echo
1        beam_type    blade
45.0     romg:        speed
2.0      romg_mult:   factor
10.0     radius:      tip
1.0      hub_rad:     root
-2.5     precone:     cone
3.5      bl_thp:      pitch
1        hub_conn:    cantilever
20       modepr:      modes
t        TabDelim     tabs
f        mid_node_tw  twist

--------- Tip mass ---------
4.5      tip_mass     mass
0.05     cm_loc       offset
0.0      cm_axial     offset
0.3      ixx_tip      lag
0.1      iyy_tip      flap
0.4      izz_tip      torsion
0.0      ixy_tip      product
0.0      izx_tip      product
0.0      iyz_tip      product

--------- Distributed properties ---------
1        id_mat:      isotropic
'sections.dat' sec_props_file  table

Property scaling factors..........
2.0      sec_mass_mult:
1.0      flp_iner_mult:
1.0      lag_iner_mult:
4.0      flp_stff_mult:
1.0      edge_stff_mult:
1.0      tor_stff_mult:
1.0      axial_stff_mult:
1.0      cg_offst_mult:
1.0      sc_offst_mult:
1.0      tc_offst_mult:

--------- Mesh ---------
2        nselt:       elements
Element ends, el_loc()
0.0  0.5  1.0
"""
    return {"blade.bmi": main, "sections.dat": sections}


def beamdyn(stiffness=STIFFNESS, inertia=INERTIA):
    points = [(0, 0, LENGTH * at, twist) for at, twist in zip(FRACTIONS, TWIST, strict=True)]
    primary = f"""------- BEAMDYN INPUT FILE -------
Test blade
------- GEOMETRY PARAMETER -------
1   member_total  - members
3   kp_total      - key points
1   3             - member, and its key points
kp_xr  kp_yr  kp_zr  initial_twist
(m)  (m)  (m)  (deg)
{rows(points)}------- MATERIAL PARAMETER -------
"matrices.dat"  BldFile - the blade
"""
    stations = "".join(
        f"{at}\n{rows(factor * stiffness)}\n{rows(factor * inertia)}\n"
        for at, factor in zip(FRACTIONS, TAPER, strict=True)
    )
    blade = f"""------- BEAMDYN INDIVIDUAL BLADE INPUT FILE -------
Test sections
------- BLADE PARAMETERS -------
3   station_total - stations
1   damp_type     - damping
------- DAMPING COEFFICIENT -------
mu1  mu2  mu3  mu4  mu5  mu6
(-)  (-)  (-)  (-)  (-)  (-)
0.001  0.001  0.001  0.001  0.001  0.001
------- DISTRIBUTED PROPERTIES -------
{stations}"""
    return {"primary.dat": primary, "matrices.dat": blade}


def windio_tree():
    grid, ends = list(FRACTIONS), [0.0, 1.0]
    terms = {f"K{i + 1}{j + 1}": tapered(STIFFNESS[i, j]) for i in range(6) for j in range(i, 6)}
    inertia = {
        "mass": tapered(MASS.sum()),
        "cm_x": [float(GRAVITY_CENTRE[0])] * 3,
        "cm_y": [float(GRAVITY_CENTRE[1])] * 3,
        "i_edge": tapered(MASS @ AFT**2),
        "i_flap": tapered(MASS @ UP**2),
        "i_plr": tapered(MASS @ (UP**2 + AFT**2)),
    }
    tips = {"x": 0.0, "y": 0.0, "z": LENGTH}
    blade = {
        "reference_axis": {k: {"grid": ends, "values": [0.0, tip]} for k, tip in tips.items()},
        "outer_shape": {"twist": {"grid": grid, "values": list(TWIST)}},
        "structure": {
            "elastic_properties": {
                "stiffness_matrix": {"grid": grid} | terms,
                "inertia_matrix": {"grid": grid} | inertia,
            }
        },
    }
    return {
        "windIO_version": "2.0",
        "name": "Test rotor",
        "assembly": {"rotor_orientation": "Upwind", "number_of_blades": 2},
        "components": {"blade": blade, "hub": {"diameter": 2 * HUB, "cone_angle": 2.5}},
        "control": {"rated_rotor_speed": 90.0},
    }


def windio(tree=None):
    text = yaml.safe_dump(tree or windio_tree(), sort_keys=False, default_flow_style=None)
    return {"turbine.yaml": text}


def _hawc2_rows(full):
    """In HAWC2's axes: x to the leading edge, y to the suction side."""
    centres = (GRAVITY_CENTRE, SHEAR_CENTRE, TENSION_CENTRE)
    gravity, shear, tension = (complex(-aft, up) for up, aft in centres)
    fibres = -AFT + 1j * UP - tension
    pitch = np.angle(EA @ fibres**2) / 2
    fibres, centre = fibres / np.exp(1j * pitch), (shear - tension) / np.exp(1j * pitch)
    stiffness, inertia = matrices(fibres.real, fibres.imag, (centre.real, centre.imag))
    radii = np.sqrt(np.diag(inertia)[3:5] / MASS.sum())
    axes = [np.degrees(pitch), tension.real, tension.imag]
    for at, factor in zip(FRACTIONS, TAPER, strict=True):
        first = [LENGTH * at, factor * MASS.sum(), gravity.real, gravity.imag, *radii]
        area, i_x, i_y = factor * np.diag(stiffness)[2:5] / 2e10
        classic = [shear.real, shear.imag, 2e10, 5e9, i_x, i_y, factor * GJ / 5e9, 0.5, 0.5, area]
        yield first + (
            [*axes, *(factor * stiffness[np.triu_indices(6)])] if full else classic + axes
        )


def hawc2(full=False):
    table = np.array(list(_hawc2_rows(full)))
    heavy = table * np.where(np.arange(table.shape[1]) == 1, 4, 1)
    st = (
        f"2 ; sets\n#1 ; the blade\nr m and so on\n$1 3\n{rows(table)}#2\n$1 3 heavy\n{rows(heavy)}"
    )
    sections = "".join(
        f"      sec {i + 1} 0.0 0.0 {LENGTH * at} {-twist} ;\n"
        for i, (at, twist) in enumerate(zip(FRACTIONS, TWIST, strict=True))
    )
    htc = f"""begin new_htc_structure;
  begin main_body; the hub
    name hub1 ;
    begin c2_def;
      nsec 2;
      sec 1 0.0 0.0 0.0 0.0;
      sec 2 0.0 0.0 {HUB} 0.0;
    end c2_def;
  end main_body;
  begin main_body;
    name blade1 ;
    begin timoschenko_input;
      filename ./data/blade.st;
      set 1 1 ;
    end timoschenko_input;
    begin c2_def;
      nsec 3;
;     sec 1 0.0 0.0 0.0 0.0;
{sections}    end c2_def;
  end main_body;
  begin main_body;
    name blade2;
    copy_main_body blade1;
  end main_body;
end new_htc_structure;
exit;
"""
    return {"rotor.htc": htc, "blade.st": st}


FORMATS = {"elastodyn": elastodyn, "bmodes": bmodes, "beamdyn": beamdyn}
FORMATS |= {"windio": windio, "hawc2": hawc2}


def saved(folder, files, *changes):
    """Write the files, with each (old, new) replaced once, and return the path of the first."""
    files = dict(files)
    for old, new in changes:
        name = next(name for name, text in files.items() if old in text)
        files[name] = files[name].replace(old, new, 1)
    for name, text in files.items():
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder / next(iter(files))


def loaded(folder, tree, *settings):
    """A deck given as a dictionary."""
    return bladecli.load(saved(folder, {"deck.yaml": yaml.safe_dump(tree)}), settings)


def hertz(path, *settings):
    return [mode.hz for mode in bladecli.modes(bladecli.load(path, settings)).cases[0].modes]


def assert_same_blade(found, expected, skip=(), rtol=1e-9):
    """In their slender properties."""
    found, expected = found.slender(), expected.slender()
    np.testing.assert_allclose(found.radius, expected.radius, rtol=rtol)
    assert found.columns().keys() == expected.columns().keys()
    for name, values in expected.columns().items():
        if name not in skip:
            np.testing.assert_allclose(getattr(found, name), values, rtol, 1e-11, err_msg=name)
    np.testing.assert_allclose(found.point_masses, expected.point_masses, rtol)


WINDIO_TURBINE = Path(__file__).parents[1] / "formats/windio-turbine.yaml"


def _uniform(tree):
    """Each curve held at its first value."""
    if isinstance(tree, dict) and "values" in tree:
        return {"grid": [0, tree["grid"][-1]], "values": [tree["values"][0]] * 2}
    if isinstance(tree, dict):
        return {key: _uniform(value) for key, value in tree.items()}
    return list(map(_uniform, tree)) if isinstance(tree, list) else tree


def windio_tube():
    """The turbine with its root's section all along the blade, which is quick to solve."""
    tree = yaml.safe_load(WINDIO_TURBINE.read_text())
    blade = tree["components"]["blade"]
    blade |= _uniform(blade)
    blade["outer_shape_bem"]["reference_axis"]["z"]["values"] = [0, 20]
    blade["outer_shape_bem"]["airfoil_position"] = {"grid": [0, 1], "labels": ["round"] * 2}
    return tree
