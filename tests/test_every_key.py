"""No deck key is read and then ignored.

Each row changes one key of a deck. Every command that it lists must then give another answer, or
refuse the deck. An answer is the results alone, without the echo of the input, notes or warnings.
"""

import json
import re
from functools import cache

import pytest
import yaml
from keys import deck_keys
from support import DECKS, ROOT

import bladecli
from bladecli.errors import InputError
from bladecli.methods.table import METHODS

POLAR = "alpha cl cd cm\n-20 -1.2 0.1 -0.05\n0 0.4 0.01 -0.08\n12 1.4 0.03 -0.07\n25 1 0.3 -0.1\n"
COMMON = """
units: si
modes: 5
rotor: {rpm: 300, pitch: 4, precone: 3, blades: 3, twist_sense: nose_up}
moments:
  flap_load: -200
  lag_load: 20
  torque_load: 1
  point_loads: [{radius: 1.5, flap: 10, lag: 5, axial: 50, torque: 1}]
  gravity: {azimuth: 60, shaft_elevation: 10}
require: {tip_deflection: {max: 1}, frequency: {flap 1: {min: 1}}, resonance_margin: {min: 1}}
"""
BEAM = """
  radius: [0.3, 2]
  mass: 3
  ei_flap: 8e3
  ei_lag: 9e4
  gj: 3e3
  ea: 2e7
  twist: [12, 0]
  chord: 0.2
  cg_offset: 0.005
  inertia_chord: 2e-4
  inertia_normal: 8e-3
  point_masses: [{radius: 1.6, mass: 0.3, cg_offset: 0.02}]
"""
STRONG = "require: {safety_factor: {min: 1}}\n"
METAL = "{modulus: 70e9, poisson: 0.3, density: 2700, strength: 3e8, fatigue_slope: 5"
DECK_TEXTS = {
    "blade": f"{COMMON}blade:{BEAM}",
    "paths": f"""{COMMON}blade:{BEAM}
  paths:
    - &arm {{radius: [0.1, 0.3], mass: 3, ei_flap: 2e3, ei_lag: 9e3, gj: 1e3, ea: 2e7,
            offset: [0.04, 0]}}
    - {{<<: *arm, offset: [-0.04, 0]}}
""",
    "flutter": f"""units: si
modes: 3
rotor: {{rpm: 300, pitch: 20}}
require: {{stable: true}}
blade:{BEAM}
flutter: {{pitch_chord: 2, phase: [90], strips: 2, elastic_axis: 0.4, tip_mach: 0.3}}
""",
    "solid": f"""{COMMON.partition("require")[0]}{STRONG}
solid: {{radius: [0.3, 2], chord: 0.1, thickness: 0.03, setting_angle: 80, material: metal}}
materials: {{metal: {METAL}}}}}
""",
    "given": f"""units: si
{STRONG}
solid: {{radius: [0.3, 2], chord: 0.1, thickness: 0.03, setting_angle: 80, material: metal}}
materials: {{metal: {METAL}, fatigue_range: 2e8, fatigue_cycles: 1e6}}}}
influence: {{harmonics: [{{n: 2, cos: 50}}], elements: 6}}
strength:
  years: 2
  loads:
    up: {{axes: rotor, radius: [0.3, 1], flap_moment: 900, lag_moment: 500, tension: 1e3}}
    down: {{axes: blade, radius: [0.3, 1], flap_moment: -300}}
  fatigue:
    - {{between: [up, down], count: 1e6}}
    - radius: 0.5
      axes: rotor
      hours: 100
      history: "time flap_moment lag_moment\\n0 900 0\\n1 -700 90\\n2 500 0\\n3 -400 50\\n4 300 0"
""",
    "layup": """units: si
modes: 3
rotor: {rpm: 300}
moments: {flap_load: 200, lag_load: 50, torque_load: 5}
materials:
  glass: {modulus: 38e9, shear_modulus: 3.5e9, density: 1900, strength: 4e8}
layup:
  radius: [0.3, 2]
  chord: 0.2
  airfoil: naca0018
  layers:
    - {material: glass, thickness: 0.002}
    - {material: glass, thickness: 0.002, chord_range: [0.2, 0.4]}
    - {material: glass, thickness: 0.002, web_at: 0.3}
""",
    "ply": """units: si
modes: 3
moments: {flap_load: 200, torque_load: 5}
materials:
  ply: {modulus: 38e9, transverse_modulus: 9e9, shear_modulus: 3.5e9, poisson: 0.3, density: 1900,
        strength: 4e8}
layup:
  radius: [0.3, 2]
  chord: 0.2
  airfoil: naca0012
  layers: [{material: ply, fill: true, angle: 20}]
""",
    "sections": """units: si
modes: 3
moments: {flap_load: 200, torque_load: 5}
sections:
  radius: [0.3, 2]
  parts:
    - name: bar
      x: "0 0.05 0.1\\n0 0.05 0.1"
      y: "7e10 2700\\n0.005 0.02 0.03 0.02\\n0.005 0.02 0.03 0.02"
      shear_modulus: 2.6e10
      strength: 3e8
""",
    "air": f"""units: si
rotor: {{rpm: 300, pitch: 8, blades: 3}}
require: {{tip_deflection: {{max: 1}}}}
blade:{BEAM}
aero: {{flow: -5, polar: foil}}
data: {{foil: {json.dumps(POLAR)}}}
""",
    "whole": """units: si
rotor: {rpm: 300, blades: 3, root: hinged, lag_hinge: true}
blade: {radius: [0.3, 2], mass: 3, ei_flap: 1e12, ei_lag: 1e12, chord: 0.2}
support:
  tower: {height: 5, mass: 30, ei_fore_aft: 2e6}
  nacelle: {mass: 50, overhang: -0.5, yaw_spring: 1e5, yaw_inertia: 30}
drive_train: {generator_inertia: 1, spring: 1e5}
""",
    "import": f"""units: si
rotor: {{rpm: 60}}
moments: {{wind: {{speed: 30, drag_coefficient: 1.5}}}}
import: {{file: {json.dumps(str(ROOT / "tests/beam/beamdyn.dat"))}, hub_radius: 1, chord: 1}}
""",
}
SHIPPED = {
    "cards": ("bearingless", "cards.NF=3", "cards.IPLOT=0"),
    "single": ("precession", "gyro.chart=null", "gyro.precession_ratio=0.1"),
    "precessing": ("precession-beam", "gyro.scan_rpm=null", "rotor.rpm=9000"),
    "influence": ("helicopter", "influence.elements=8"),
    "1978": ("wf1-1978", "rotor.pitch=0"),
    "intmat": ("wadc-s5", "rotor.rpm=1568"),
}
BENT, EVERY = "modes moments", "modes campbell moments require"


def each(prefix, settings):
    return [f"{prefix}.{setting}" for setting in settings.split("; ")]


ROTOR = each(
    "rotor",
    "rpm=330; pitch=15; precone=6; twist_sense=feather; root=hinged; lag_hinge=true; "
    "flap_spring=1e4; lag_spring=1e5; pitch_spring=100",
)
LOADS = each(
    "moments",
    "flap_load=300; lag_load=90; torque_load=30; load_radius=[1, 2]; flap_force=300; "
    "lag_force=200; point_loads.1.radius=1.9; point_loads.1.flap=90; point_loads.1.lag=90; "
    "point_loads.1.axial=9e3; point_loads.1.torque=90; gravity.azimuth=150; yaw_rate=1; rpm=100; "
    "gravity.shaft_elevation=-70; pitch=40; flow=10; table=radius; "
    "load_cases.a.flap_load=-900",
)
MASSES = "tip_mass=0.5; tip_weight=1; point_masses=[{radius: 1, mass: 2}]"
MEASURED = (
    "influence.harmonics=null & influence.airloads=null & "
    "influence.measured_moments=[{n: 2, cos: [0, 9], hinge_angle_cos: 1, hinge_angle_sin: 1}]"
)
WEB = "layup.layers.3.material=null & layup.layers.3.thickness=null & "
WEB += "layup.layers.3.layers=[{material: glass, thickness: 0.004}]"
TUBE = (
    "support.tower=null & support.tower={height: 5, diameter: 0.3, thickness: 0.01, "
    "material: {modulus: 2e11, density: 7800}}"
)
TOWER = "support={nacelle: {overhang: -1}, tower: {height: [0, 9], diameter: [1, 0.2]}}"
REVOLVING = "moments.load_cases.a.rpm=200 & strength.fatigue=[{revolving: a, hours: 1e6}]"
AIRFRAME = "support.tower=null & support.nacelle=null & support.hub_mass=9 & "
AIRFRAME += "support.modes=[{name: a, mass: 9, hz: 3, hub: [0, 1, 0, 0, 0, 1]}]"
STUDY = "require.mass.max=1 & study.vary.solid.chord=[1]"
RUN = "{{radius: 0.5, axes: blade, flow: {0}, history: [[time, flap_moment], [0, 0], [1, {0}]]}}"
RUNS = f"strength.wind.mean=8 & strength.fatigue=[{RUN.format(5)}, {RUN.format(15)}]"
# `require` stands for `strength` too, where it holds the safety factor.
# Each: the deck, the commands, and settings. Settings joined by " & " are made together, and those
# before a " > " are made in both runs.
ROWS = [
    ("blade", EVERY, ROTOR),
    ("solid", "require", ROTOR + LOADS),
    ("blade", "moments require", LOADS),
    ("paths", BENT, ["blade.paths.1.offset=[0.1, 0.02]", *ROTOR[:3], ROTOR[-1]]),
    (
        "blade",
        "modes moments require",
        each(
            "blade",
            "radius=[0.2, 2]; mass=4; weight=1; ei_flap=9e3; ei_lag=5e4; ei_cross=5e3; twist=30; "
            "gj=1e3; ea=1e6; cg_offset=0.02; inertia_chord=4e-3; inertia_normal=2e-2; "
            "tension_radius=0.2; coupling_flap=0.2; coupling_lag=0.1; coupling_axial=0.01; "
            "ga_flap=1e5; ga_lag=1e5; prebend=[0, 0.2]; sweep=[0, 0.2]; shear_offset=0.03; "
            "shear_above=0.03; tension_offset=0.02; tension_above=0.02; cg_above=0.02; "
            f"trapeze_stiffness=9e5; k55=1e3; table=[[mass], [5], [4]]; {MASSES}",
        )
        + each(
            "blade.point_masses.1",
            "mass=1; cg_offset=0.1; cg_above=0.1; cg_outboard=0.1; inertia_chord=0.02; "
            "inertia_normal=0.02; inertia_flap=0.1; inertia_lag=0.1",
        )
        + ["theory=slender"],
    ),
    ("blade", "modes campbell require", ["moments.gravity=null > preload=default"]),
    ("blade", "modes campbell", ["modes=3"]),
    ("blade", "campbell", each("campbell", "operating_rpm=200; per_rev=[2.5]; frame=fixed")),
    ("blade", "require", ["campbell.operating_rpm=500", "campbell.per_rev=[2.5]"]),
    ("solid", "strength require", ["campbell.operating_rpm=900"]),
    ("blade", "moments", ["units=ips", "theory=slender > moments.large_slope=false"]),
    (
        "blade",
        "require",
        each(
            "require",
            "mass={max: 1}; weight={max: 1}; frequency={lag 1: {min: 1}}; tip_deflection.max=1e-3; "
            "resonance_margin.min=40; resonance_margin.per_rev=[2.5]; safety_factor={min: 1}; "
            "stable=true; damping_ratio={min: 0}; methods_agree=true",
        ),
    ),
    (
        "single",
        "study",
        [
            f"{STUDY} > study.{key}"
            for key in [
                "vary.solid.chord=3",
                "minimise=weight",
                "maximise=weight",
                "minimize=weight",
                "maximize=weight",
            ]
        ],
    ),
    ("blade", "verify", ["verify.tolerance=1e-9"]),
    (
        "flutter",
        "flutter",
        each(
            "flutter",
            "tip_mach=0.4; tip_flow_angle=50; axial_speed=40; blades=12; pitch_chord=1; "
            "phase=[30]; elastic_axis=0.5; strips=3; damping_ratio=0.02; elements=3",
        )
        + ["air.density=2", "air.sound_speed=300", "blade.chord=0.3", "rotor.blades=12"]
        + [setting for setting in ROTOR if not setting.startswith("rotor.rpm")],
    ),
    (
        "solid",
        "modes moments require",
        each(
            "solid",
            "radius=[0.2, 2]; chord=0.12; thickness=0.04; setting_angle=[60, 90]; nodes=[[0, 0]]; "
            f"tip_nodes=[[0, 0]]; torsion_constant=1e-8; material=steel; {MASSES}",
        )
        + each("materials.metal", "modulus=3e10; density=4000; poisson=0.1; shear_modulus=1e10"),
    ),
    (
        "solid",
        "strength require",
        each("materials.metal", "strength=1e8; compressive_strength=1e7; shear_strength=1e5")
        + each("strength.partial_factors", "load=1.5; material=1.5")
        + ["moments.yaw_rate=1 > gyro.damping=0.5"],
    ),
    (
        "given",
        "strength",
        each("materials.metal", "fatigue_slope=3; fatigue_range=1e8; fatigue_cycles=1e5")
        + each(
            "strength",
            "slopes=3; fatigue.2.turbine=none; "
            "years=5; partial_factors.fatigue=2; partial_factors.fatigue_load=2; "
            "fatigue.1.count=1e7; fatigue.1.between=[up, up]; "
            "fatigue.2.radius=1.5; "
            "fatigue.2.axes=section; fatigue.2.pitch=40; fatigue.2.start=1.5; fatigue.2.blade=2; "
            "fatigue.2.gauge=2; fatigue.2.node=2; fatigue.2.history=none.csv",
        )
        + each(
            "strength.loads.up",
            "axes=section; pitch=30; radius=[1.2, 2]; flap_moment=500; lag_moment=90; table=none; "
            "tension=9e4; torque=90; flap_shear=9e3; lag_shear=9e3",
        ),
    ),
    (
        "given",
        "strength",
        [
            f"{REVOLVING} > strength.fatigue.1.{key}"
            for key in ("hours=1e9", "revolving=up", "harmonics=true")
        ],
    ),
    ("given", "strength", [f"{RUNS} > strength.wind.{key}" for key in ("mean=5", "shape=3")]),
    (
        "whole",
        "stability",
        each("support.tower", "mass=60; ei_fore_aft=1e6; ei_side=1e6; damping_ratio=0.1")
        + [f"{TUBE} > support.tower.{key}" for key in ("thickness=0.02", "material.modulus=7e10")]
        + each(
            "support.nacelle",
            "mass=90; cg=[0.3, 0, 0]; yaw_inertia=50; bearing_mass=9; yaw_spring=1e4; yaw_damper=9",
        )
        + each("support", "hub_mass=9; hub_inertia=5; hub_mass=9 > support.hub_cg=0.4")
        + each(
            "drive_train",
            "generator=fixed; generator_inertia=2; ratio=3; spring=1e4; damper=9; "
            "generator_damper=9",
        )
        + each("rotor", "flap_damper=9; lag_damper=9")
        + [
            f"{AIRFRAME} > support.modes.1.{key}"
            for key in ("name=b", "mass=5", "hz=2", "stiffness=9", "damper=9")
        ]
        + [f"{AIRFRAME} > support.modes.1.hub=[1, 0, 0, 0, 0, 0]"],
    ),
    (
        "air",
        "stability",
        [
            "stability.aerodynamics=steady",
            f"{AIRFRAME} > support.pivot=1",
            "rotor.damping_ratio={flap: 0.1, lag: 0.1, torsion: 0.1}",
            "rotor.stiffness_damping=[0, 0, 0, 1e-3, 1e-3, 1e-3]",
        ],
    ),
    ("layup", "modes", [WEB]),
    (
        "layup",
        "modes",
        [
            *each(
                "layup.layers.2", "span=[0, 0.5]; scale=2; thickness={radius: [1, 2], value: 0.003}"
            ),
            *each("layup.layers.1", "arc_range=[0.1, 0.9]; between=[0.1, leading_edge]"),
            "layup.layers.1={arc_start: 0, arc_end: 0.9} > layup.layers.1.width=0.3",
            "layup.layers.1={arc_middle: 0.5, width: 0.3} > layup.layers.1.arc_middle=0.4",
            "layup.changes.layer 2=null",
            "layup={airfoil: null, airfoils: [naca0012, circle], thickness_ratio: 0.18}",
        ],
    ),
    (
        "layup",
        "modes strength",
        ["layup.layers.3.web_at={upper: 0.4, lower: 0.3}", "layup.sweep=[0, 0.1]"],
    ),
    (
        "layup",
        "modes",
        each(
            "layup",
            "radius=[0.2, 2]; chord=0.25; twist=30; airfoil=naca4418; thickness_ratio=0.25; "
            "layers.1.thickness=0.003; layers.2.chord_range=[0.2, 0.6]; layers.2.side=upper; "
            "sweep=[0, 0.1]; layers.3.web_at=0.5; table=[[chord], [0.3], [0.2]]; pitch_axis=0.6; "
            "max_thickness=0.05; thickness_scale=1.2",
        ),
    ),
    (
        "layup",
        "strength",
        [
            "strength.partial_factors.buckling=2",
            "strength.loads.pull={axes: section, radius: [0.3, 2], tension: 3e5} "
            "> strength.loads.pull.about=reference_axis",
        ],
    ),
    (
        "ply",
        "modes strength",
        each("layup.layers.1", "angle=40; fill=false")
        + each("materials.ply", "transverse_modulus=5e9; transverse_poisson=0.1"),
    ),
    (
        "ply",
        "moments strength",
        each("materials.ply", "transverse_strength=1e6; transverse_compressive_strength=1e6"),
    ),
    (
        "sections",
        f"{BENT} strength",
        each("sections", "radius=[0.2, 2]; twist=30; parts.1.side=lower; parts.1.y=none")
        + each("sections.parts.1", "shear_modulus=1e10; x=[[0, 0.1, 0.2], [0, 0.1, 0.2]]"),
    ),
    (
        "air",
        "airloads moments require",
        each("aero", "flow=-9; chord=0.3; twist=5; hub_radius=0.1; polar=none; tip_radius=3")
        + each("aero", "radius=[0.5, 2]; import=none; table=[[chord], [0.3], [0.1]]")
        + ["air.density=1", "rotor.blades=2", "rotor.schedule=[[flow, rpm, pitch], [-3, 250, 9]]"],
    ),
    (
        "air",
        "airloads moments require",
        ["aero.pitch_axis=0.6", "airloads.rigid=true", "support.nacelle.tilt=20"],
    ),
    (
        "air",
        "airloads",
        ["aero.polar={1e5: foil, 1e7: [[-9, -1, 0.1], [30, 2, 0.2]]} > air.viscosity=1e-4"],
    ),
    ("air", "moments", ["moments.wind.speed=30 > moments.wind.yaw=20"]),
    (
        "air",
        "require",
        each("require", "thrust.min=1; power.max=1; tip_twist.max=1; tower_clearance.min=1"),
    ),
    (
        "air",
        "moments",
        [
            f"{TOWER} > support.{key}"
            for key in (
                "tower.height=[0, 4]",
                "tower.diameter=0",
                "nacelle.overhang=-2",
                "nacelle.shaft_height=1",
            )
        ],
    ),
    (
        "import",
        BENT,
        each(
            "import",
            "file=none; hub_radius=2; tip_radius=30; tip_mass=90; set=[1, 2]; body=a; st_file=a",
        ),
    ),
    (
        "import",
        "moments",
        ["import.chord=2", *each("moments.wind", "speed=40; drag_coefficient=1")],
    ),
    (
        "cards",
        "multipath modes",
        each(
            "cards",
            "NPATH=3; NS1=3; NS2=3; SPAN1=60; SPAN2=200; STA1=[0, 40]; STA2=[0, 90]; OMEGA=300; "
            "MASS2=2e-3; EIY2=1e7; EIZ2=3e8; GJ2=1e6; E2=2; BETA2=40; KM1S2=0.02; KM2S2=0.4; "
            "EA2=1e6",
        )
        + each(
            "cards.PATHS.2",
            "FD=[2, 1]; MASS1=0.01; EIY1=1e7; EIZ1=1e8; GJ1=1e6; E1=4; BETA1=40; KM1S1=0.3; "
            "KM2S1=0.9; EA1=1e7",
        ),
    ),
    (
        "cards",
        "multipath",
        each("cards", "H1=60; H2=60; NF=2; ISTAGE=4 & cards.FREQEN=[100] > cards.FREQEN=40")
        + each("multipath", "start=60; end=60; frequencies=[100]")
        + ["cards.ISTAGE=1 & cards.H2=5 > cards.H=2", "original=true"]
        + ["cards.ISTAGE=1 & cards.H2=5 > multipath.step=2"],
    ),
    (
        "single",
        "gyro",
        each(
            "gyro",
            "precession_ratio=0.2; precession_rate=9; precession_frequency_ratio=1; damping=0.01; "
            "shape=shrouded; coriolis_amplitudes=[1, 1]; response.a0=3; "
            "response.start=[1, 0]; response.revolutions=3; "
            "chart={a0: {from: 0, to: 1, count: 3}, precession_ratio: {from: 0, to: 1, step: 0.5}}",
        )
        + each("gyro.coefficients", "a0=2; a1=2; q1=2; q2=3; q3=1; q4=9; F=3; F1=3"),
    ),
    (
        "precessing",
        "gyro",
        [
            *each(
                "gyro",
                "model=single_mode; elements=3; pretwist=[10]; resonance_order=1",
            ),
            "gyro.flutter={}",
            "gyro.scan_rpm=[8000, 8100]",
        ],
    ),
    (
        "influence",
        "influence",
        each(
            "influence",
            "elements=9; structural_damping=0.2; lift_slope=3; airloads=measured; weight=true; "
            "elements=null & influence.deflections.table=[[1, 2], [2, 9]] "
            "> influence.deflections.force=1e4; "
            "point_loads=100; measured_moments=[{n: 0}]; harmonics.2.n=5; harmonics.2.cos=9; "
            "harmonics.2.sin=9; harmonics.2.radius=[0, 7]; harmonics.2.table=none; "
            "harmonics.2.flapping_cos=1; harmonics.2.flapping_sin=1",
        ),
    ),
    (
        "influence",
        "influence",
        [
            f"{MEASURED} > influence.measured_moments.1.{key}=2"
            for key in ("hinge_angle_cos", "hinge_angle_sin")
        ],
    ),
    (
        "intmat",
        "intmat",
        each(
            "intmat",
            "degree=3; intervals=12; solver=sweep & modes=13; study=uniform; "
            "measured=[[rpm, mode, hz], [1568, 1, 70]]",
        ),
    ),
]
# These change how a report is laid out, or what it is called.
PRINTED = [
    ("blade", "modes", ["title=Another"]),
    ("layup", "moments", ["layup.layers.1.name=shell"]),
    ("1978", "moments", ["moments.bending_axis=0.24"]),
    ("influence", "influence", ["influence.print_matrices=true"]),
    ("intmat", "intmat", ["intmat.print_matrix=true"]),
    (
        "cards",
        "multipath",
        each("cards", "SCH=2; ITR=3; IPLOT=1; ISTAGE=3")
        + [f"cards.IPLOT=1 > cards.{key}=x" for key in ("BLANK", "DOT", "STAR")]
        + each(
            "multipath", "semichord=2; iterations=3; line_plots=true; brief=true; stage=frequencies"
        )
        + ["cards.IPLOT=1 > multipath.characters=abc"],
    ),
]
TABLED = [("air", "airloads", ["airloads.span=true"])]
# These hold other keys or choose commands, and have tests of their own.
CONTAINERS = {"format", "extends", "run", "data", "freq"}
ECHO = re.compile(
    "title|units|notes|warnings|theory|original|sections|rpm|pitch|flow|azimuth|yaw_rate|twist|chord"
    "|load_case|conditions|unchecked|reason|operating_rpm|frame|density|blades|(hub|tip)_radius"
    "|tolerance_percent|model|degree|solver|stage|coefficients|strips|ei_(xx|xy|yy)"
)


@cache
def loaded(name, settings):
    if name in SHIPPED:
        deck, *first = SHIPPED[name]
        return bladecli.load(DECKS / f"{deck}.yaml", [*first, *settings])
    return bladecli.load(yaml.safe_load(DECK_TEXTS[name]), settings)


def results(tree):
    if isinstance(tree, dict):
        return {key: results(value) for key, value in tree.items() if not ECHO.fullmatch(key)}
    if isinstance(tree, list):
        return list(map(results, tree))
    return float(f"{tree:.6g}") if isinstance(tree, float) else tree


@cache
def answer(name, command, settings, form):
    deck, method = loaded(name, settings), METHODS[command]
    text = method.render(deck, method(deck), form)
    return results(json.loads(text)) if form == "json" else text.partition("ASSUMPTIONS")[0]


CASES = [
    pytest.param(name, commands.split(), settings, form, id=f"{name}-{commands}-{settings[0]}")
    for rows, form in ((ROWS, "json"), (PRINTED, "text"), (TABLED, "csv"))
    for name, commands, settings in rows
]


@pytest.mark.parametrize(("name", "commands", "settings", "form"), CASES)
def test_a_key_changes_the_answer_or_is_refused(name, commands, settings, form):
    ignored = []
    for setting in settings:
        *before, change = (tuple(part.split(" & ")) for part in setting.split(" > "))
        both = before[0] if before else ()
        for command in commands:
            usual = answer(name, command, both, form)
            try:
                if answer(name, command, both + change, form) == usual:
                    ignored.append((command, setting))
            except InputError as error:
                assert "unknown key" not in str(error)
    assert not ignored


def test_every_key_is_tried():
    tried = " ".join(setting for *_, settings in ROWS + PRINTED + TABLED for setting in settings)
    keys = {key for key in deck_keys() if not re.fullmatch(r"[km][1-6][1-6]", key)}
    assert keys - set(re.findall(r"\w+", tried)) == CONTAINERS
