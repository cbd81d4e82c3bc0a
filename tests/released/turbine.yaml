# An invented 10 m rotor that speeds up with the wind, and then pitches to hold 23 kW.
title: Pitch-regulated turbine, with its own air loads
units: si
run: [airloads, require]

rotor:
  blades: 3
  twist_sense: feather
  schedule: |
    flow  rpm  pitch
       4   55    0
       6   82    0
       8  110    0
      10  120    0.6
      13  120   12.1
      18  120   21.1

materials:
  biax: {modulus: 12e9, shear_modulus: 8e9, density: 1800, strength: 120e6}
  uni: {modulus: 38e9, shear_modulus: 3.5e9, density: 1900, strength: 450e6}

layup:
  radius: [0.5, 1, 1.5, 2, 2.75, 3.5, 4.25, 5]
  chord: [0.52, 0.56, 0.48, 0.40, 0.31, 0.25, 0.21, 0.15]
  twist: [22, 16.5, 10.5, 6.8, 3.6, 1.7, 0.4, -0.6]
  airfoil: naca4418
  thickness_ratio: [0.30, 0.26, 0.22, 0.20, 0.18, 0.18, 0.16, 0.15]
  pitch_axis: 0.3
  layers:
    - {name: skin, material: biax, thickness: [0.004, 0.004, 0.0035, 0.003, 0.0025, 0.002, 0.0015, 0.0012]}
    - {name: spar cap, material: uni, thickness: [0.010, 0.009, 0.008, 0.007, 0.006, 0.004, 0.002, 0.0005], chord_range: [0.15, 0.45]}
    - {name: web, material: biax, thickness: 0.003, web_at: 0.3}

aero:
  polar: [thick, thick, thick, thin, thin, thin, thin, thin]  # one for each station

require:
  mass: {max: 32}
  frequency: {flap 1: {min: 4}}
  tip_deflection: {max: 0.3}

data:
  thick: |
    # Made up for this example. It is neither measured nor computed: do not design with it.
    alpha     cl     cd      cm
      -16  -0.80  0.130  -0.020
      -12  -0.85  0.035  -0.055
       -6  -0.32  0.016  -0.070
        0   0.32  0.013  -0.070
        6   0.95  0.016  -0.070
       10   1.26  0.025  -0.065
       14   1.38  0.055  -0.060
       18   1.32  0.130  -0.070
       24   1.15  0.300  -0.110
  thin: |
    # Made up for this example, as is the other.
    alpha     cl     cd      cm
      -16  -0.75  0.140  -0.030
      -12  -0.85  0.028  -0.075
       -6  -0.22  0.011  -0.090
        0   0.44  0.008  -0.090
        6   1.08  0.010  -0.088
       10   1.38  0.019  -0.078
       14   1.50  0.048  -0.065
       17   1.43  0.105  -0.072
       22   1.20  0.260  -0.110
