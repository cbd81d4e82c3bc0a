"""A material: given in place, or by its name under `materials`."""

from __future__ import annotations

from bladecli.deck.entry import NOT_NEGATIVE, POSITIVE, Entry, Range
from bladecli.deck.spelling import unknown
from bladecli.model.section import Material
from bladecli.model.units import Units

STRENGTHS = ("strength", "compressive_strength")
_POISSON = Range(-1, 0.5000001, "a ratio above -1 and up to 0.5", open=True)


def read_material(entry: Entry, materials: Entry, units: Units) -> Material:
    if entry.is_mapping:
        return _material(entry, "material", units)
    known = {name.lower(): (name, block) for name, block in materials.named().items()}
    wanted = entry.text()
    if wanted.lower() not in known:
        message = unknown("material", wanted, list(materials.named()))
        raise entry.error(f"{message} Materials are defined under `materials`.")
    name, block = known[wanted.lower()]
    return _material(block, name, units)


def check_materials(materials: Entry, units: Units) -> None:
    """Refuse a faulty material even if nothing uses it."""
    for name, block in materials.named().items():
        _material(block, name, units)


def read_strengths(block: Entry) -> tuple[float | None, float | None]:
    """In tension and in compression: both, or neither."""
    if not block["strength"]:
        if block["compressive_strength"]:
            message = "this goes with `strength`, the strength in tension. Give that too."
            raise block["compressive_strength"].error(message)
        return None, None
    tensile = block["strength"].number(POSITIVE)
    return tensile, block["compressive_strength"].number(POSITIVE, default=tensile)


def density_warnings(material: Material, entry: Entry, units: Units) -> tuple[str, ...]:
    """A warning if sound would cross the material at a speed that no solid has."""
    if not material.density:
        return ()
    speed = (material.modulus / material.density) ** 0.5 * units.metres
    if 100 < speed < 25_000:
        return ()
    handbook = "kg/m^3" if units.name == "si" else "lb/in^3"
    message = (
        f"the modulus and density of {material.name} give a speed of sound of {speed:.3g} m/s, "
        f"which no solid has. The modulus is in {units.stress.title()}, the density in {handbook}."
    )
    return (entry.place.say(message),)


def _material(block: Entry, name: str, units: Units) -> Material:
    block.allow("modulus", "density", "shear_modulus", "poisson", *STRENGTHS)
    modulus = block["modulus"].number(POSITIVE)
    if block["shear_modulus"] and block["poisson"]:
        raise block["poisson"].error("`shear_modulus` is given too. Keep one of the two.")
    shear = block["shear_modulus"].number(POSITIVE) if block["shear_modulus"] else None
    if block["poisson"]:
        shear = modulus / (2 * (1 + block["poisson"].number(_POISSON)))
    density = units.mass_density(block["density"].number(NOT_NEGATIVE))
    return Material(name, modulus, density, shear, *read_strengths(block))
