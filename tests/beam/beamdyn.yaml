# Computed by BeamDyn of OpenFAST 3.5.5 at element orders of 18 to 30, where it has converged. SI, pitch 0.
# `tip` is the flap, lag and axial motion, and `twist` the tip's turn about its tangent in degrees nose-up.
# Static cases are at rest. The swept blade, beside this file, is an invented one.
nrel5mw:
  file: nrel5mw/NRELOffshrBsline5MW_BeamDyn.dat
  mass: 16844.8
  at_rest:
    names: [flap 1, lag 1, flap 2, lag 2, flap 3, torsion 1, flap 4, lag 3]
    hz: [0.68585, 1.08072, 1.94691, 3.7407, 4.38443, 5.5768, 7.47837, 7.95531]
  turning:
    rpm: 12.1
    hub_radius: 1.5
    precone: -2.5
    hz: [0.73622, 1.08899, 2.00527, 3.76113, 4.43946, 5.61445, 7.53055, 7.98296]
    tip: [0.3101, -0.023, 0.012]
    twist: 0.007
  static:
    uniform:
      flap_load: 8000
      tip: [7.8697, -0.5394, -0.866]
      twist: 0.426
      root_flap_moment: 15050365
      root_torque: 77631
    tip_force:
      tip_force: 90000
      tip: [7.0034, -0.383, -0.9298]
      twist: 0.52
      root_flap_moment: 5451316
      root_torque: 34469
    tip_force_small:
      tip_force: 30000
      tip: [2.4574, -0.1416, -0.1139]
      twist: 0.07
      root_flap_moment: 1841582
      root_torque: 4249
  about_the_uniform_load:
    hz: [0.69868, 1.06023, 1.94966, 3.31065, 4.37284, 6.21142, 7.52213, 8.25699]
iea15mw:
  file: iea15mw/IEA-15-240-RWT/IEA-15-240-RWT_BeamDyn.dat
  mass: 66932.8
  at_rest:
    names: [flap 1, lag 1, flap 2, lag 2, flap 3, torsion 1, lag 3, flap 4]
    hz: [0.50665, 0.69324, 1.47897, 2.1378, 2.92831, 4.08668, 4.37412, 4.83628]
  turning:
    rpm: 7.56
    hub_radius: 3.97
    precone: -4
    hz: [0.53046, 0.70168, 1.50598, 2.16506, 2.95332, 4.05976, 4.39939, 4.8587]
    tip: [1.134, -0.0449, 0.0642]
    twist: -0.497
  static:
    uniform:
      flap_load: 8000
      tip: [14.4041, -0.5864, -0.5407]
      twist: -2.185
      root_flap_moment: 54770356
      root_torque: 224775
    tip_force:
      tip_force: 170000
      tip: [13.3861, -0.2346, -0.994]
      twist: -6.444
      root_flap_moment: 19721026
      root_torque: 39880
    tip_force_small:
      tip_force: 80000
      tip: [6.5768, -0.085, 0.0104]
      twist: -3.427
      root_flap_moment: 9360831
      root_torque: 6801
  about_the_uniform_load:
    hz: [0.51004, 0.70151, 1.49059, 2.16778, 2.92005, 4.06179, 4.41378, 4.84123]
swept:
  file: beamdyn.dat
  at_rest:
    names: [flap 1, lag 1, flap 2, lag 2, flap 3, flap 4, torsion 1, lag 3]
    hz: [1.64471, 3.68441, 6.04025, 12.77859, 14.03444, 23.27914, 28.10671, 28.84548]
  turning:
    rpm: 75
    hub_radius: 0.6
    precone: -3
    hz: [2.19466, 3.79299, 6.62992, 13.28424, 14.40734, 23.94853, 28.0854, 29.06809]
    tip: [0.5107, -0.09655, 0.0287]
    twist: -2.181
  static:
    uniform:
      flap_load: 1500
      tip: [1.86649, -0.24007, -0.06389]
      twist: -6.138
  about_the_uniform_load:
    hz: [1.67238, 3.69849, 6.01903, 13.1518, 13.6093, 23.38606, 28.57614, 28.78475]
