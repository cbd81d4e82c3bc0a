# The small turbine's blade, with carbon spar caps whose fibres turn 20 degrees toward the leading
# edge. As it bends downwind it twists toward feather, which sheds load. The figures are invented.
title: Small wind turbine blade with bend-twist coupling
units: si
run: [moments, modes, strength]

rotor:
  rpm: 240
  blades: 3
  twist_sense: feather

materials:  # each of one ply: modulus and strength are along its fibres
  glass:
    {modulus: 38e9, transverse_modulus: 9e9, shear_modulus: 3.5e9, poisson: 0.28, density: 1900,
     strength: 450e6, compressive_strength: 350e6, shear_strength: 40e6,
     transverse_strength: 25e6, transverse_compressive_strength: 90e6}
  carbon:
    {modulus: 125e9, transverse_modulus: 8.5e9, shear_modulus: 4.5e9, poisson: 0.3, density: 1560,
     strength: 900e6, compressive_strength: 600e6, shear_strength: 50e6,
     transverse_strength: 30e6, transverse_compressive_strength: 120e6}

layup:
  radius: [0.25, 0.7, 1.3, 1.9, 2.5]
  chord: [0.26, 0.24, 0.17, 0.125, 0.09]
  twist: [20, 12, 5, 2, 0]
  airfoil: naca4415
  pitch_axis: 0.3
  layers:  # from the outside in; a stack's thickness is that of all its plies
    - {name: skin, material: glass, angle: (+-45/0)s, thickness: [0.003, 0.0025, 0.002, 0.0015, 0.001]}
    - {name: spar cap, material: carbon, angle: 20, thickness: [0.006, 0.005, 0.003, 0.0015, 0.0005], chord_range: [0.15, 0.45]}
    - {name: web, material: glass, angle: (+-45)s, thickness: 0.002, web_at: 0.3}

moments:
  flap_load: [20, 70, 130, 180, 200]  # per length, at the stations
