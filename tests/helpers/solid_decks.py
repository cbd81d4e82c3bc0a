"""The solid blades of Sisto and Chang, chapter 4, and others for the beam model."""

from support import RPM, solved

GRAVITY = 9.80665 / 0.0254
STEEL = {"modulus": 30e6, "poisson": 0.3, "density": 0.000735 * GRAVITY}
ALUMINIUM = {"modulus": 1e7, "poisson": 0.3, "density": 0.0002587 * GRAVITY}
RECTANGLE = [[0, -1], [2, -1], [4, -1], [4, 0], [4, 1], [2, 1], [0, 1], [0, 0]]


def solid_deck(speed=0.0, gyro=None, rotor=None, **solid):
    """Carnegie's blade, but for the keys given. None removes a key. Speeds are in rad/s."""
    carnegie = {"radius": [0, 6], "chord": 1, "thickness": 0.0625, "setting_angle": 0}
    solid = carnegie | {"material": STEEL} | solid
    if solid.get("nodes"):
        solid = solid | {"chord": None, "thickness": None}
    gyro = dict(gyro or {})
    if "scan" in gyro:
        gyro["scan_rpm"] = [each * RPM for each in gyro.pop("scan")]
    return {
        "units": "ips",
        "rotor": {"rpm": speed * RPM} | (rotor or {}),
        "solid": {key: value for key, value in solid.items() if value is not None},
        "gyro": gyro,
    }


def macbain(gyro):
    shape = {"radius": [7, 14], "chord": 3, "thickness": 0.09, "material": ALUMINIUM}
    return solid_deck(gyro=gyro, rotor={"rpm": [0, 3000, 6000]}, **shape)


def slender(twist=30, speed=0.0, **gyro):
    """The blade whose two lowest modes combine."""
    shape = {"radius": [0.6, 6.6], "chord": 0.25, "thickness": 0.125}
    return solid_deck(speed, {"elements": 6} | gyro, setting_angle=[-30, twist - 30], **shape)


def bands(deck):
    """Each unstable band, with `speeds` and `peak` in rad/s."""
    return [
        band | {"speeds": [rpm / RPM for rpm in band["rpm"]], "peak": band["peak_rpm"] / RPM}
        for band in solved("gyro", deck)["unstable"]
    ]


def precessing(deck):
    """The first case under its first precession."""
    return solved("gyro", deck)["cases"][0]["precessions"][0]
