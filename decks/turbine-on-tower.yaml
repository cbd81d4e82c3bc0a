# The invented 10 m turbine on an 18 m steel tube, with its nacelle and drive train.
extends: turbine.yaml
title: Turbine on its tower
run: [stability, require]

rotor:
  damping_ratio: 0.005

support:
  hub_mass: 60
  hub_inertia: 4
  tower:
    height: [0, 9, 18]
    diameter: [0.9, 0.7, 0.5]
    mass: [176, 120, 73]
    ei_fore_aft: [4.7e8, 1.9e8, 6.0e7]
    damping_ratio: 0.005
  nacelle: {mass: 900, cg: [0.15, 0, 0.35], yaw_inertia: 260, shaft_height: 0.4, overhang: -1, tilt: -4}

drive_train: {generator_inertia: 0.3, ratio: 12.5, spring: 3e5, damper: 40}

require:
  stable: true
  damping_ratio: {min: 0.002}
