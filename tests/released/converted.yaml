# The solid's nose-up twist is 90 degrees less its setting angle from the spin axis.
title: Pretwisted blade on a precessing rotor
units: ips

rotor:
  rpm: [0, 10000]

blade:
  mass: 2.296874124e-05
  ei_flap: 1220.632921
  ei_lag: 4882.415485
  gj: 1288.560475
  ea: 937453.52
  inertia_chord: 2.990721515e-08
  inertia_normal: 1.196288606e-07
  chord: 0.25
  tension_radius: 0.08068715305
  coupling_axial: -0.0005681257087
  table: |
    radius  twist
    0.6       120
    1.2       117
    1.8       114
    2.4       111
    3         108
    3.6       105
    4.2       102
    4.8        99
    5.4        96
    6          93
    6.6        90
