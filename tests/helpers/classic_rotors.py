"""The rotors of the classic problems in stability, as decks."""

import numpy as np

RIGID = {"ei_flap": 1e14, "ei_lag": 1e14}
STEADY = {"aerodynamics": "steady"}
# Hammond's rotor (1974), second-hand: a blade's mass and moments, its hinge, and the airframe.
MASS, STATIC, INERTIA, HINGE = 94.9, 289.1, 1084.7, 0.3048
AIRFRAME = {"fore-aft": (8026.6, 1240481.8, 51078.7), "lateral": (3283.6, 1240481.8, 25539.3)}


def plate(slope=2 * np.pi, drag=0.0):
    return [[alpha, slope * float(np.radians(alpha)), drag] for alpha in (-30, 30)]


def on_the_ground(airframe=AIRFRAME, **rotor):
    axes = {"fore-aft": [0, 0, 1, 0, 0, 0], "lateral": [0, 1, 0, 0, 0, 0]}
    modes = [
        {"name": name, "mass": mass, "stiffness": spring, "damper": damper, "hub": axes[name]}
        for name, (mass, spring, damper) in airframe.items()
    ]
    blade = {"radius": [HINGE, 6.39752919], "mass": 10.8234886, **RIGID}
    return {
        "units": "si",
        "rotor": {"blades": 4, "lag_hinge": True, "lag_damper": 4067.5, "rpm": 250} | rotor,
        "blade": blade | {"point_masses": [{"radius": 3.35116459, "mass": 28.9554151}]},
        "support": {"modes": modes},
    }


def coleman_roots(blades, speed, damper, airframe=AIRFRAME):
    """Of Coleman's equations for the two cyclic lag angles and the hub's two motions."""
    (mx, kx, cx), (my, ky, cy) = airframe.values()
    s, h, c = STATIC / INERTIA, blades * STATIC / 2, damper / INERTIA
    spring = speed**2 * (HINGE * s - 1)
    mass = [
        [1, 0, 0, -s],
        [0, 1, s, 0],
        [0, h, mx + blades * MASS, 0],
        [-h, 0, 0, my + blades * MASS],
    ]
    damping, stiffness = np.diag([c, c, cx, cy]), np.diag([spring, spring, kx, ky])
    damping[0, 1], damping[1, 0] = 2 * speed, -2 * speed
    stiffness[0, 1], stiffness[1, 0] = c * speed, -c * speed
    forces = -np.linalg.solve(mass, np.hstack([stiffness, damping]))
    return np.linalg.eigvals(np.vstack([np.eye(4, 8, 4), forces]))


def flapping(**rotor):
    """Centrally hinged, with a Lock number of 8."""
    return {
        "units": "si",
        "rotor": {"blades": 4, "rpm": 360, "root": "hinged"} | rotor,
        "blade": {"radius": [0, 5], "mass": 3.94832813, "chord": 0.3, **RIGID},
        "aero": {"flow": 0, "polar": plate(5.73)},
        "stability": STEADY,
    }


def flap_lag(pitch):
    """The rigid blade of Ormiston and Hodges: both frequencies are root 4/3 per rev."""
    hinges = {"root": "hinged", "flap_spring": 89494.8117, "lag_spring": 357979.247}
    return {
        "units": "si",
        "rotor": {"blades": 4, "rpm": 360, "pitch": pitch, "lag_hinge": True, **hinges},
        "blade": {"radius": [0, 5], "mass": 4.53386012, "chord": 0.19635, **RIGID},
        "aero": {"flow": 0, "polar": plate(drag=0.01)},
        "stability": STEADY,
    }


def windmilling(stiffness):
    """A rigid propeller that pitches and yaws about a point 0.8 m behind it."""
    radius = np.linspace(0.3, 2, 35)
    twist = np.degrees(np.arctan2(90, 800 * np.pi / 30 * radius))
    hubs = {"pitch": [0, 0, -0.8, 0, 1, 0], "yaw": [0, 0.8, 0, 0, 0, 1]}
    mount = {"mass": 500, "stiffness": stiffness, "damper": 700}
    air = {"radius": radius.tolist(), "twist": twist.tolist(), "chord": 0.3}
    return {
        "units": "si",
        "rotor": {"blades": 4, "rpm": 800},
        "blade": {"radius": [0.3, 2], "mass": 12, **RIGID},
        "aero": {"flow": -90, "polar": plate(), **air},
        "support": {
            "pivot": -0.8,
            "modes": [{"name": n, "hub": x, **mount} for n, x in hubs.items()],
        },
        "stability": STEADY,
    }


def _uniform(rotor, air, length, chord, axis, flow, **blade):
    return {
        "units": "si",
        "air": {"density": air},
        "rotor": rotor,
        "blade": {"radius": [0, length], "chord": chord, **blade},
        "aero": {"flow": flow, "pitch_axis": axis, "polar": plate()},
    }


def goland_wing(flow):
    beam = {"mass": 35.71, "ei_flap": 9.77e6, "ei_lag": 9.77e9, "gj": 9.87e5}
    inertia = {"cg_offset": -0.18288, "inertia_normal": 7.44567568}
    return _uniform({"blades": 1, "pitch": 90}, 1.225, 6.096, 1.8288, 0.33, flow, **beam, **inertia)


def fluttering_blade(rpm):
    beam = {"mass": 6, "ei_flap": 3e4, "ei_lag": 1e14, "gj": 1.2e4}
    inertia = {"cg_offset": -0.024, "inertia_normal": 0.031544}
    return _uniform({"blades": 3, "rpm": rpm}, 1.225, 5, 0.3, 0.3, 0, **beam, **inertia)


def plate_in_water():
    beam = {
        "mass": 3.14,
        "ei_flap": 112,
        "ei_lag": 112e3,
        "gj": 172.8,
        "inertia_normal": 0.002616667,
    }
    return _uniform({"blades": 1}, 1000, 0.5, 0.1, 0.5, 0, **beam)
