# An invented four-bladed helicopter that runs up on the ground, at flat pitch.
title: Helicopter on its undercarriage
units: si
run: [stability, require]

rotor:
  blades: 4
  rpm: [120, 180, 240, 300, 360]  # it flies at 340
  pitch: 2
  root: hinged
  lag_hinge: true
  lag_damper: 2400  # N m per rad/s
  pitch_spring: 25000
  damping_ratio: 0.02

blade:
  radius: [0.3, 5.3]
  mass: [12, 7]
  ei_flap: [9e4, 3e4]
  ei_lag: [1.2e6, 7e5]
  gj: [7e4, 4e4]
  inertia_normal: 0.07
  chord: 0.4
  twist: [6, -2]

aero:
  flow: 0
  pitch_axis: 0.25
  polar: |
    # Made up for this example: do not design with it.
    alpha     cl     cd
      -18  -1.00  0.180
      -12  -1.20  0.020
        0   0.00  0.008
       12   1.20  0.020
       18   1.00  0.180

support:
  modes:  # of the airframe without its blades, with the mass that the hub feels
    - {name: fore-aft, mass: 2400, hz: 2.0, damping_ratio: 0.12, hub: [0, 0, 1, 0, 0, 0]}
    - {name: lateral, mass: 1100, hz: 2.9, damping_ratio: 0.12, hub: [0, 1, 0, 0, 0, 0]}

require:
  stable: true
