"""The `rotor` and `air` blocks."""

from __future__ import annotations

from bladecli.deck.entry import ANGLE, NOT_NEGATIVE, POSITIVE, Entry, Range
from bladecli.model import limits
from bladecli.model.blade import Blade
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Air, Rotor
from bladecli.model.units import SI, Units

_SEA_LEVEL = Air(density=1.225, sound_speed=340.3)
CONE = Range(-90, 90, "degrees between -90 and 90", open=True)
SPEED = Range(0, 1e9, "a speed in rpm, of zero or more")


def read_rotor(entry: Entry, given: Rotor) -> Rotor:
    """The block's keys on top of what the blade's description has `given`."""
    entry.allow(*Rotor.__dataclass_fields__)
    sense = read_twist_sense(entry, given.twist_sense)
    pitch = given.pitch if sense == given.twist_sense else tuple(0.0 - p for p in given.pitch)
    rotor = Rotor(
        rpm=tuple(entry["rpm"].numbers(SPEED).tolist()) if entry["rpm"] else given.rpm,
        pitch=tuple(entry["pitch"].numbers(ANGLE).tolist()) if entry["pitch"] else pitch,
        precone=entry["precone"].number(CONE, given.precone),
        blades=entry["blades"].integer(1, 1000) if entry["blades"] else given.blades,
        twist_sense=sense,
        root=entry["root"].choice("cantilever", "hinged", "teetering", default=given.root),
        lag_hinge=entry["lag_hinge"].flag(given.lag_hinge),
        flap_spring=entry["flap_spring"].number(NOT_NEGATIVE, given.flap_spring),
        lag_spring=entry["lag_spring"].number(NOT_NEGATIVE, given.lag_spring),
    )
    if len(rotor.rpm) * len(rotor.pitch) > limits.CASES:
        message = (
            f"{len(rotor.rpm)} speeds and {len(rotor.pitch)} pitches exceed the limit of "
            f"{limits.CASES} cases. Use fewer."
        )
        raise entry["rpm"].error(message)
    for key in ("lag_hinge", "flap_spring"):
        if getattr(rotor, key) and rotor.root == "cantilever":
            raise entry[key].error("this goes with a hinge. Set `root: hinged`, or remove it.")
    if rotor.lag_spring and not rotor.lag_hinge:
        raise entry["lag_spring"].error("this goes with `lag_hinge: true`. Add it, or remove this.")
    return rotor


def read_twist_sense(entry: Entry, default: str = "nose_up") -> str:
    return entry["twist_sense"].choice("nose_up", "feather", default=default)


def check_mounting(entry: Entry, rotor: Rotor, blade: Blade, units: Units) -> tuple[str, ...]:
    """Refuse a root that this blade cannot have, and warn of an implausible speed."""
    if blade.paths and rotor.root != "cantilever":
        raise entry["root"].error("load paths are clamped at the hub. Use `root: cantilever`.")
    if rotor.lag_hinge and blade.ei_lag is None:
        message = "a flap-only blade has no lag motion. Give `ei_lag`, or remove the lag hinge."
        raise entry["lag_hinge"].error(message)
    tip_speed = max(rotor.rpm) * RAD_PER_SEC_PER_RPM * blade.tip * units.metres
    if tip_speed < 1000:
        return ()
    message = f"the tip moves at {tip_speed:.0f} m/s. Check the speed (rpm) and the radii's units."
    return (entry["rpm"].place.say(message),)


def read_air(entry: Entry, units: Units) -> Air:
    entry.allow("density", "sound_speed")
    density = _SEA_LEVEL.density * SI.factor(units, 1, -4)
    if entry["density"]:
        density = units.mass_density(entry["density"].number(NOT_NEGATIVE))
    return Air(
        density, entry["sound_speed"].number(POSITIVE, _SEA_LEVEL.sound_speed / units.metres)
    )
