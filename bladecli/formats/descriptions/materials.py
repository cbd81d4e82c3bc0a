"""A material: given in place, or by its name under `materials`."""

from __future__ import annotations

from collections.abc import Iterator

from bladecli.formats.syntax.entry import NOT_NEGATIVE, POSITIVE, Entry, Range
from bladecli.formats.syntax.spelling import unknown
from bladecli.model.section import Material
from bladecli.model.units import Units

STRENGTHS = ("strength", "compressive_strength")
_POISSON = Range(-1, 0.5000001, "a ratio above -1 and up to 0.5", open=True)
# Of the modulus. Wood has a shear modulus of 0.06, and the stiffest carbon one of about 0.01.
_LEAST_SHARES = {"shear_modulus": 2e-3} | dict.fromkeys(STRENGTHS, 1e-5)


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


def material_warnings(material: Material, entry: Entry, units: Units) -> tuple[str, ...]:
    """A warning for each figure that no solid of this modulus has, as one in another unit."""
    return tuple(map(entry.place.say, _doubts(material, units)))


def _doubts(material: Material, units: Units) -> Iterator[str]:
    name, modulus, stress = material.name, material.modulus, units.stress.title()
    speed = (modulus / material.density) ** 0.5 * units.metres if material.density else None
    if speed is not None and not 100 < speed < 25_000:
        handbook = "kg/m^3" if units.name == "si" else "lb/in^3"
        yield (
            f"the modulus and density of {name} give a speed of sound of {speed:.3g} m/s, "
            f"which no solid has. The modulus is in {stress}, the density in {handbook}."
        )
    for key, least in _LEAST_SHARES.items():
        if (value := getattr(material, key)) and value < least * modulus:
            yield (
                f"the {key} of {name} is only {value / modulus:.2g} of its modulus. "
                f"Give both in {stress}."
            )
            break
    if material.shear_modulus and material.shear_modulus > modulus:
        yield (
            f"the shear_modulus of {name} exceeds its modulus, which is rare but for plies at "
            f"45 degrees. Check that both are in {stress}, and not swapped."
        )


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
