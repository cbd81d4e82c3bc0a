"""The unit of each deck key and table column, by its name. Any other is a plain number."""

from __future__ import annotations

import re

from bladecli.formats.syntax.units import Quantity
from bladecli.model.blade import MATRIX_LENGTHS

LENGTH = Quantity("m", "in")
DEGREES = Quantity("deg", "deg")
SPEED = Quantity("m/s", "in/s")
FORCE = Quantity("N", "lbf")
MOMENT = Quantity("N m", "lbf in")
SECONDS = Quantity("s", "s")

# A name with a dot holds only under that parent, and `*` stands for any key there.
_NAMES = {
    LENGTH: (
        "radius load_radius hub_radius tip_radius tension_radius chord semichord thickness offset "
        "prebend sweep cg_offset cg_above cg_outboard shear_offset shear_above tension_offset "
        "tension_above coupling_axial tip_deflection"
    ),
    DEGREES: (
        "twist beta pitch precone setting_angle angle azimuth shaft_elevation pretwist phase "
        "tip_flow_angle flapping_cos flapping_sin hinge_angle_cos hinge_angle_sin"
    ),
    Quantity("rpm", "rpm", ("1/min", "r/min", "U/min")): "rpm operating_rpm scan_rpm",
    Quantity("rad/s", "rad/s"): (
        "yaw_rate precession_rate frequencies multipath.start multipath.step multipath.end"
    ),
    Quantity("Hz", "Hz"): "hz frequency.*",
    SPEED: "flow speed sound_speed axial_speed",
    SECONDS: "time start",
    Quantity("h", "h"): "hours",
    Quantity("year", "year"): "years",
    Quantity("%", "%"): "resonance_margin tolerance",
    Quantity("1/rad", "1/rad"): "lift_slope",
    FORCE: (
        "ea ga_flap ga_lag flap_force lag_force flap lag axial flap_shear lag_shear tension "
        "tip_weight point_masses.weight require.weight influence.point_loads"
    ),
    Quantity("N m/m", "lbf in/in"): "torque_load",
    Quantity("N/m", "lbf/in"): "weight flap_load lag_load cos sin",
    MOMENT: "torque flap_moment lag_moment measured_moments.cos measured_moments.sin",
    Quantity("N m/rad", "lbf in/rad"): "flap_spring lag_spring pitch_spring",
    Quantity("N m^2", "lbf in^2"): "ei_flap ei_lag ei_cross gj trapeze_stiffness",
    Quantity("m^4", "in^4"): "torsion_constant",
    Quantity("Pa", "psi"): (
        "modulus shear_modulus transverse_modulus strength compressive_strength shear_strength "
        "transverse_strength transverse_compressive_strength fatigue_range"
    ),
    Quantity("kg/m^3", "lbm/in^3"): "density",
    Quantity("kg", "lbf s^2/in"): "tip_mass point_masses.mass require.mass",
    Quantity("kg/m", "lbf s^2/in^2"): "mass",
    Quantity("kg m", "lbf s^2"): "inertia_chord inertia_normal",
    Quantity("kg m^2", "lbf s^2 in"): (
        "inertia_flap inertia_lag point_masses.inertia_chord point_masses.inertia_normal"
    ),
}
_QUANTITIES = {name: quantity for quantity, names in _NAMES.items() for name in names.split()}
# The terms of the 6 by 6 matrices, by the power of length beyond that of the first term.
_MATRIX_TERMS = {"k": ("ea", "torque", "gj"), "m": ("mass", "tip_mass", "inertia_chord")}
_QUANTITIES |= {
    f"{letter}{i + 1}{j + 1}": _QUANTITIES[like[MATRIX_LENGTHS[i, j]]]
    for letter, like in _MATRIX_TERMS.items()
    for i in range(6)
    for j in range(i, 6)
}
_OF_THE_PARENT = ("from", "to", "step", "min", "max")


def quantity_of(key: str) -> Quantity | None:
    """Of a dotted key, such as `blade.point_masses[2].mass` or `blade.table.chord`."""
    names = ["", *(name for name in re.sub(r"\[\d+\]", "", key.lower()).split(".") if name)]
    while len(names) > 2 and names[-1] in _OF_THE_PARENT and names[-2] != "multipath":
        names.pop()
    *_, parent, name = ["", *(name for name in names if name != "table")]
    found = (_QUANTITIES.get(each) for each in (f"{parent}.{name}", f"{parent}.*", name))
    return next(filter(None, found), None)
