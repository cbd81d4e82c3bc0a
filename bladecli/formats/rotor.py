"""The `rotor` and `air` blocks."""

from bladecli.formats.syntax import ANGLE, NOT_NEGATIVE, POSITIVE, Entry, Range
from bladecli.model import RAD_PER_SEC_PER_RPM, SI, Air, Blade, Rotor, Units, limits

_SEA_LEVEL = Air(density=1.225, sound_speed=340.3)
CONE = Range(-90, 90, "degrees between -90 and 90", open=True)
DAMPING = Range(0, 1, "c/omega, the decay per radian of spin, from 0 to 1")
SPEED = Range(0, 1e9, "a speed in rpm, of zero or more")
TURNING = Range(0, 1e9, "a speed in rpm, above zero", open=True)


FLOW = Range(-1e6, 1e6, "the air's speed along the shaft, from -1e6 to 1e6")


def read_rotor(entry: Entry, given: Rotor) -> Rotor:
    """The block's keys on top of what the blade's description has `given`, but for `schedule`."""
    entry.allow(*Rotor.__dataclass_fields__)
    sense = read_twist_sense(entry, given.twist_sense)
    pitch = given.pitch if sense == given.twist_sense else tuple(0.0 - p for p in given.pitch)
    rotor = Rotor(
        rpm=entry["rpm"].floats(SPEED, given.rpm),
        pitch=entry["pitch"].floats(ANGLE, pitch),
        precone=entry["precone"].number(CONE, given.precone),
        blades=entry["blades"].integer(1, 1000) if entry["blades"] else given.blades,
        twist_sense=sense,
        root=entry["root"].choice("cantilever", "hinged", "teetering", "free", default=given.root),
        lag_hinge=entry["lag_hinge"].flag(given.lag_hinge),
        flap_spring=entry["flap_spring"].number(NOT_NEGATIVE, given.flap_spring),
        lag_spring=entry["lag_spring"].number(NOT_NEGATIVE, given.lag_spring),
        pitch_spring=entry["pitch_spring"].optional() or given.pitch_spring,
    )
    if len(rotor.rpm) * len(rotor.pitch) > limits.CASES:
        raise entry["rpm"].error(
            f"{len(rotor.rpm)} speeds and {len(rotor.pitch)} pitches exceed the limit of "
            f"{limits.CASES} cases. Use fewer."
        )
    return rotor


def _check_free(entry: Entry, rotor: Rotor) -> None:
    if any(rotor.rpm):
        raise entry["root"].error("a free blade hangs at rest. Give --rpm 0, or another root.")
    for key in ("lag_hinge", "flap_spring", "lag_spring", "pitch_spring"):
        if getattr(rotor, key):
            raise entry[key].error("a free blade has no hub to hold it. Remove this.")


def read_twist_sense(entry: Entry, default: str = "nose_up") -> str:
    return entry["twist_sense"].choice("nose_up", "feather", default=default)


def check_mounting(entry: Entry, rotor: Rotor, blade: Blade, units: Units) -> None:
    """Refuse a root that this blade cannot have, and warn of an unlikely speed or hinge."""
    if rotor.root == "free":
        _check_free(entry, rotor)
    if blade.paths and rotor.root != "cantilever":
        raise entry["root"].error("load paths are clamped at the hub. Use `root: cantilever`.")
    for key in ("lag_hinge", "flap_spring", "lag_spring", "pitch_spring"):
        if blade.paths and key != "pitch_spring" and getattr(rotor, key):
            raise entry[key].error("load paths are clamped at the hub. Remove this.")
        if key.startswith("lag") and getattr(rotor, key) and blade.ei_lag is None:
            message = "a flap-only blade has no lag motion. Give `ei_lag`, or remove this."
            raise entry[key].error(message)
    tip_speed = max(rotor.rpm) * RAD_PER_SEC_PER_RPM * blade.tip * units.metres
    if tip_speed >= 1000:
        entry["rpm"].warn(
            f"the tip moves at {tip_speed:.0f} m/s. Check the speed (rpm) and the radii's units."
        )
    if rotor.root == "teetering" and blade.root > 0:
        entry["root"].warn(
            f"the teeter hinge is put at the first radius, {blade.root:g}, which raises the "
            "frequencies. For a hinge on the shaft, begin the blade at radius 0 with a stiff hub."
        )


def read_air(entry: Entry, units: Units) -> Air:
    """The air. A value that is far from sea level's draws a warning."""
    entry.allow("density", "sound_speed")
    usual_density = _SEA_LEVEL.density * SI.factor(units, 1, -4) / units.mass_density(1.0)
    usual_speed = _SEA_LEVEL.sound_speed / units.metres
    density = entry["density"].number(NOT_NEGATIVE, usual_density)
    speed = entry["sound_speed"].number(POSITIVE, usual_speed)
    if density and not 0.01 < density / usual_density < 10:
        unit = "kg/m^3" if units.name == "si" else "lb/in^3"
        message = f"this is read in {unit}, in which sea level's is {usual_density:.5g}. Check it."
        entry["density"].warn(message)
    if not 0.4 < speed / usual_speed < 3:
        unit = f"{units.length.lower()}/s"
        message = f"this is read in {unit}, in which sea level's is {usual_speed:.5g}. Check it."
        entry["sound_speed"].warn(message)
    return Air(units.mass_density(density), speed)
