"""A material: given in place, or by its name under `materials`."""

from collections.abc import Iterator
from typing import Any

from bladecli.formats.syntax import NOT_NEGATIVE, POSITIVE, Entry, Range
from bladecli.model import Material, Units

STRENGTHS = ("strength", "compressive_strength")
PLY_KEYS = "`modulus`, `transverse_modulus`, `shear_modulus` and `poisson`"
_ELASTIC = ("shear_modulus", "poisson", "transverse_modulus", "transverse_poisson")
_PLY_STRENGTHS = ("shear_strength", "transverse_strength", "transverse_compressive_strength")
FATIGUE_KEYS = ("fatigue_slope", "fatigue_range", "fatigue_cycles")
_SLOPE = Range(2, 50, "the exponent m of N S^m = constant, from 2 to 50, such as 10 for glass")
_CYCLES = Range(1, 1e12, "the cycles to failure at `fatigue_range`, from 1 to 1e12")
_POISSON = Range(-1, 0.5000001, "a ratio above -1 and up to 0.5", open=True)
_TRANSVERSE_POISSON = 0.3
_BIAXIAL_POISSON = 0.4  # a fabric with its fibres at 45 degrees has more
# Of the modulus. Wood has a shear modulus of 0.06, and the stiffest carbon one of about 0.01.
_LEAST_FRACTION, LEAST_STRENGTH = {"shear_modulus": 2e-3, "transverse_modulus": 2e-3}, 1e-5
_STRESSES = (*_LEAST_FRACTION, *STRENGTHS, *_PLY_STRENGTHS, "fatigue_range")
_MOST_STRENGTH = 0.15  # glass fibre breaks at 0.05


def read_material(entry: Entry, materials: Entry, units: Units) -> Material:
    if entry.is_mapping:
        return _material(entry, "material", units)
    name = entry.among(materials.named(), "material")
    return _material(materials[name], name, units)


def check_materials(materials: Entry, units: Units) -> None:
    """Refuse a faulty material even if nothing uses it."""
    for name, block in materials.named().items():
        _material(block, name, units)


def material_warnings(material: Material, units: Units) -> Iterator[str]:
    """A warning for each figure that no solid of this modulus has, as one in another unit."""
    name, modulus, stress = material.name, material.modulus, units.stress.title()
    speed = (modulus / material.density) ** 0.5 * units.metres if material.density else None
    if speed is not None and not 100 < speed < 25_000:
        handbook = "kg/m^3" if units.name == "si" else "lb/in^3"
        yield (
            f"the modulus and density of {name} give a speed of sound of {speed:.3g} m/s, "
            f"which no solid has. The modulus is in {stress}, the density in {handbook}."
        )
    fractions = {k: getattr(material, k) / modulus for k in _STRESSES if getattr(material, k)}
    low = [k for k, f in fractions.items() if f < _LEAST_FRACTION.get(k, LEAST_STRENGTH)]
    high = [k for k, f in fractions.items() if f > _MOST_STRENGTH and k not in _LEAST_FRACTION]
    for key in low[:1]:
        found = f"the {key} of {name} is only {fractions[key]:.2g} of its modulus."
        yield f"{found} Give both in {stress}."
    for key in high[:1]:
        yield (
            f"the {key} of {name} is {fractions[key]:.2g} times its modulus, a strain that no "
            f"blade's material bears. Give both in {stress}."
        )
    is_biaxial = material.is_ply and (material.poisson or 0) > _BIAXIAL_POISSON
    if material.shear_modulus and material.shear_modulus > modulus and not is_biaxial:
        yield (
            f"the shear_modulus of {name} exceeds its modulus, which is rare but for plies at "
            f"45 degrees. Check that both are in {stress}, and not swapped."
        )
    if material.transverse_modulus and material.transverse_modulus > 1.5 * modulus:
        yield (
            f"the transverse_modulus of {name} exceeds its modulus, which is the one along the "
            "fibres. Check that they are not swapped."
        )


def _material(block: Entry, name: str, units: Units) -> Material:
    block.allow("modulus", "density", *_ELASTIC, *STRENGTHS, *_PLY_STRENGTHS, *FATIGUE_KEYS)
    modulus = block["modulus"].number(POSITIVE)
    density = units.mass_density(block["density"].number(NOT_NEGATIVE))
    material = with_strengths(block, Material(name, modulus, density))
    return _ply(block, material) if block["transverse_modulus"] else _isotropic(block, material)


def with_strengths(block: Entry, material: Material) -> Material:
    """With the shear modulus, the strengths and the S-N line: a slope, and for a metal a point."""
    for tension in (key for key in ("strength", "transverse_strength") if not block[key]):
        compression = block[tension.replace("strength", "compressive_strength")]
        compression.refuse(f"this goes with `{tension}`, the strength in tension. Give that too.")
    keys = "shear_modulus", *STRENGTHS, *_PLY_STRENGTHS
    values: dict[str, Any] = {key: block[key].optional() for key in keys}
    if any(block[key] for key in FATIGUE_KEYS):
        values["fatigue_slope"] = block["fatigue_slope"].number(_SLOPE)
    if block["fatigue_range"] or block["fatigue_cycles"]:
        values["fatigue_range"] = block["fatigue_range"].number(POSITIVE)
        values["fatigue_cycles"] = block["fatigue_cycles"].number(_CYCLES)
    return material._replace(**values)


def _isotropic(block: Entry, material: Material) -> Material:
    block["transverse_poisson"].refuse("this is a ply's. Give `transverse_modulus`, or remove it.")
    if not block["poisson"]:
        return material
    if block["shear_modulus"]:
        cure = "Keep one of the two, or for a ply give `transverse_modulus` as well."
        raise block["poisson"].error(f"`shear_modulus` is given too. {cure}")
    poisson = block["poisson"].number(_POISSON)
    return material._replace(poisson=poisson, shear_modulus=material.modulus / (2 * (1 + poisson)))


def _ply(block: Entry, material: Material) -> Material:
    """Its strain energy is positive only if nu23 < 1 - 2 nu12^2 E2 / E1."""
    for key in ("shear_modulus", "poisson"):
        block[key].required(f"A ply needs {PLY_KEYS}.")
    across = block["transverse_modulus"].number(POSITIVE)
    most = 0.99 * (material.modulus / across) ** 0.5
    words = f"a ratio between -{most:.3g} and {most:.3g}: with these moduli, no solid has more"
    poisson = block["poisson"].number(Range(-most, most, words, open=True))
    limit = 1 - 2 * poisson**2 * across / material.modulus
    words = f"a ratio above -1 and below {limit:.3g}, as the other constants demand, or remove it"
    # The usual value hardly bears on a wall, so it yields where a fabric's nu12 rules it out.
    usual = min(_TRANSVERSE_POISSON, limit - 0.05 * (1 + limit))
    nu23 = block["transverse_poisson"].number(Range(-1, limit, words, open=True), usual)
    return material._replace(transverse_modulus=across, poisson=poisson, transverse_poisson=nu23)
