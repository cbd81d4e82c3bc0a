# An invented two-blade wooden propeller of 58 inches, from standstill to cruise.
title: Light aircraft propeller, with its own air loads
units: ips
run: [airloads, moments, strength]

rotor:
  rpm: 2400
  blades: 2

materials:
  birch: {modulus: 2.0e6, shear_modulus: 0.14e6, density: 0.025, strength: 8000}

layup:
  radius: [5, 8, 11, 14, 17, 20, 23, 26, 29]
  chord: [3.8, 4.5, 4.9, 5.0, 4.8, 4.4, 3.9, 3.2, 2.2]
  twist: [40, 34, 28.5, 23.4, 19.6, 16.8, 14.7, 13.1, 11.8]  # nose-up: a pitch of about 38 inches
  airfoil: naca4412
  thickness_ratio: [0.34, 0.24, 0.18, 0.15, 0.13, 0.12, 0.11, 0.10, 0.10]
  pitch_axis: 0.4
  layers:
    - {name: wood, material: birch, fill: true}

aero:
  flow: [0, -600, -1200, -1600]  # in/s; negative, since the air comes from the suction side
  polar: invented

moments:
  load_cases:
    standstill: {flow: 0}
    cruise: {flow: -1600}

data:
  invented: |
    # Made up for this example. It is neither measured nor computed: do not design with it.
    alpha     cl     cd      cm
      -14  -0.78  0.110  -0.040
      -11  -0.80  0.034  -0.075
       -8  -0.46  0.016  -0.090
       -4  -0.02  0.011  -0.090
        0   0.42  0.009  -0.090
        4   0.85  0.010  -0.090
        8   1.23  0.015  -0.085
       11   1.42  0.026  -0.075
       14   1.48  0.055  -0.065
       17   1.40  0.120  -0.075
       20   1.25  0.210  -0.100
       30   1.10  0.500  -0.170
