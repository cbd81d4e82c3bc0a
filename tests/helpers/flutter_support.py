"""What the flutter tests share: the fan's deck, a straight wing, and Theodorsen's air loads."""

import numpy as np
import yaml
from scipy.special import hankel2
from support import DECKS

FAN = DECKS / "fan-flutter.yaml"


def fan(density=1.225, **flutter):
    """The shipped fan, with these keys of its flutter block changed. None removes a key."""
    deck = yaml.safe_load(FAN.read_text())
    deck["air"]["density"] = density
    deck["gyro"]["flutter"] |= flutter
    return deck


def wing(cg_offset=-0.18, **flutter):
    """A uniform wing 6 m long, as a blade at rest whose neighbours are far away."""
    blade = {"radius": [1000, 1006], "mass": 36, "ei_flap": 1e7, "ei_lag": 1e11, "gj": 1e6}
    blade |= {"twist": 90, "cg_offset": cg_offset, "inertia_normal": 7.5, "chord": 1.8}
    row = {"tip_flow_angle": 0, "pitch_chord": 300, "phase": 90, "elastic_axis": 0.33, "strips": 1}
    air = {"density": 1.225, "sound_speed": 1e5}
    return {"units": "si", "blade": blade, "air": air, "gyro": {"flutter": row | flutter}}


def roots_at(point, phase):
    """Each mode's root, omega + i damping, at a swept phase of an entry of the JSON's `flutter`."""
    found = [root for root in point["roots"] if root["swept"] and root["phase"] == phase]
    return np.array([complex(root["omega"], root["damping"]) for root in found])


def theodorsen(k, axis):
    lag = hankel2(1, k) / (hankel2(1, k) + 1j * hankel2(0, k))
    a = 2 * axis - 1
    d = 1 + 1j * k * (0.5 - a)
    lift = [2 * k * k - 4j * k * lag, 1j * k + a * k * k + 2 * lag * d]
    pitch = (k * k * (1 / 8 + a * a) - 1j * k * (0.5 - a)) / 2 + (a + 0.5) * lag * d
    return np.pi * np.array([lift, [a * k * k - 2j * k * (a + 0.5) * lag, pitch]])
