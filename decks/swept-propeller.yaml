# An invented hollow carbon propeller of 1.6 m. Its tip is swept back by 60 mm and raked forward.
title: Swept, hollow carbon propeller
units: si
run: [strength]

rotor:
  rpm: 2600
  blades: 3

materials:  # each of one ply
  fabric:
    {modulus: 62e9, transverse_modulus: 62e9, shear_modulus: 4.2e9, poisson: 0.05, density: 1540,
     strength: 580e6, compressive_strength: 480e6, shear_strength: 70e6,
     transverse_strength: 580e6, transverse_compressive_strength: 480e6}
  tape:
    {modulus: 125e9, transverse_modulus: 8.5e9, shear_modulus: 4.5e9, poisson: 0.3, density: 1560,
     strength: 1400e6, compressive_strength: 850e6, shear_strength: 65e6,
     transverse_strength: 42e6, transverse_compressive_strength: 170e6}

layup:
  radius: [0.16, 0.32, 0.48, 0.64, 0.8]
  chord: [0.1, 0.125, 0.13, 0.11, 0.07]
  twist: [48, 33, 24, 18, 15]  # nose-up
  sweep: [0, 0.004, 0.015, 0.034, 0.06]  # toward the trailing edge
  prebend: [0, 0.001, 0.004, 0.009, 0.016]  # toward the suction side
  airfoil: naca4412
  thickness_ratio: [0.24, 0.17, 0.13, 0.11, 0.1]
  pitch_axis: 0.38
  layers:
    - {name: skin, material: fabric, angle: 45, thickness: [0.0014, 0.0012, 0.001, 0.0009, 0.0008]}
    - {name: caps, material: tape, thickness: [0.003, 0.0024, 0.0018, 0.0012, 0.0006], chord_range: [0.18, 0.48]}
    - {name: web, material: fabric, angle: 45, thickness: 0.001, web_at: 0.33}

moments:
  flap_load: [200, 700, 1300, 1600, 800]  # the thrust, per length
