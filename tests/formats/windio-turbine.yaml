# A made-up turbine in windIO 1, whose blade uses each way of placing a layer. Angles are radians.
name: A 20 m blade by its layers, as a windIO file
assembly: {turbine_class: III, rotor_orientation: Upwind, number_of_blades: 3}
control:
  torque: {tsr: 7, VS_maxspd: 3.2}
components:
  hub: {diameter: 2, cone_angle: 0.03}
  nacelle:
    drivetrain: {uptilt: 0.08, overhang: 2.2, distance_tt_hub: 1}
  tower:
    outer_shape_bem:
      reference_axis: {z: {grid: [0, 1], values: [0, 35]}}
      outer_diameter: {grid: [0, 1], values: [2.6, 1.6]}
  blade:
    outer_shape_bem:
      airfoil_position: {grid: [0, 0.25, 1], labels: [round, flatback, outboard]}
      chord: {grid: [0, 0.25, 1], values: [1.2, 1.6, 0.7]}
      twist: {grid: [0, 1], values: [0.2, 0]}
      pitch_axis: {grid: [0, 0.25, 1], values: [0.5, 0.35, 0.35]}
      reference_axis:
        x: {grid: [0, 0.5, 1], values: [0, -0.05, -0.4]}
        y: {grid: [0, 1], values: [0, 0]}
        z: {grid: [0, 1], values: [0, 20]}
    internal_structure_2d_fem:
      webs:
        - name: main_web  # on a plane that does not twist with the blade
          offset_y_pa: {grid: [0, 1], values: [0, 0]}
          rotation: {fixed: twist}
        - name: rear_web  # between two arcs
          start_nd_arc: {grid: [0, 1], values: [0.15, 0.15]}
          end_nd_arc: {grid: [0, 1], values: [0.85, 0.85]}
      layers:
        - name: skin  # all round
          material: triax
          thickness: {grid: [0, 0.25, 1], values: [0.012, 0.003, 0.002]}
        - name: upper_cap  # a width about a plane
          material: uniax
          thickness: {grid: [0, 1], values: [0.024, 0.004]}
          side: suction
          width: {grid: [0, 1], values: [0.3, 0.2]}
          offset_y_pa: {grid: [0, 1], values: [0, 0]}
          rotation: {fixed: twist}
        - name: lower_cap
          material: uniax
          thickness: {grid: [0, 1], values: [0.024, 0.004]}
          side: pressure
          width: {grid: [0, 1], values: [0.3, 0.2]}
          offset_y_pa: {grid: [0, 1], values: [0.02, 0.02]}
          rotation: {grid: [0, 1], values: [0, 0]}
        - name: nose_strip  # a width about the leading edge
          material: uniax
          thickness: {grid: [0, 1], values: [0.002, 0.002]}
          midpoint_nd_arc: {fixed: LE}
          width: {grid: [0, 1], values: [0.2, 0.1]}
        - name: upper_tail  # a width from the trailing edge
          material: uniax
          thickness: {grid: [0, 1], values: [0.006, 0.002]}
          start_nd_arc: {fixed: TE}
          width: {grid: [0, 1], values: [0.2, 0.1]}
        - name: lower_tail
          material: uniax
          thickness: {grid: [0, 1], values: [0.006, 0.002]}
          end_nd_arc: {fixed: TE}
          width: {grid: [0, 1], values: [0.2, 0.1]}
        - name: upper_core  # between two layers
          material: foam
          thickness: {grid: [0, 1], values: [0.02, 0.008]}
          start_nd_arc: {fixed: upper_tail}
          end_nd_arc: {fixed: upper_cap}
        - name: lower_core
          material: foam
          thickness: {grid: [0, 1], values: [0.02, 0.008]}
          start_nd_arc: {fixed: lower_cap}
          end_nd_arc: {fixed: lower_tail}
        - name: inner_skin  # between two arcs
          material: triax
          thickness: {grid: [0, 0.25, 1], values: [0.012, 0.003, 0.002]}
          start_nd_arc: {grid: [0, 1], values: [0.02, 0.02]}
          end_nd_arc: {grid: [0, 1], values: [0.98, 0.98]}
        - {name: web_front, web: main_web, material: triax, thickness: &face {grid: [0, 1], values: [0.002, 0.002]}}
        - {name: web_core, web: main_web, material: foam, thickness: {grid: [0, 1], values: [0.02, 0.01]}}
        - {name: web_back, web: main_web, material: triax, thickness: *face}
        - name: rear_sheet  # over half of the span
          web: rear_web
          material: triax
          thickness: {grid: [0, 0.5], values: [0.01, 0.006]}
materials:
  - name: triax
    rho: 1850
    E: [24e9, 13e9, 12e9]
    G: [7e9, 3e9, 3e9]
    nu: [0.4, 0.3, 0.3]
    Xt: [400e6, 90e6, 0]
    Xc: [350e6, 160e6, 0]
    S: [90e6, 0, 0]
    m: 10
  - name: uniax
    rho: 1900
    E: [40e9, 11e9, 11e9]
    G: [3.5e9, 3.5e9, 3.5e9]
    nu: [0.28, 0.28, 0.35]
    Xt: [800e6, 40e6, 0]
    Xc: [550e6, 120e6, 0]
    S: [50e6, 0, 0]
    m: 10
  - {name: foam, rho: 100, E: 100e6, nu: 0.3, Xt: 2.5e6, Xc: 1.6e6, S: 1.3e6}
airfoils:
  - name: round
    relative_thickness: 1
    coordinates:
      x: [1, 0.983, 0.933, 0.8536, 0.75, 0.6294, 0.5, 0.3706, 0.25, 0.1464, 0.067, 0.017, 0, 0.017,
          0.067, 0.1464, 0.25, 0.3706, 0.5, 0.6294, 0.75, 0.8536, 0.933, 0.983, 1]
      y: [0, 0.1294, 0.25, 0.3536, 0.433, 0.483, 0.5, 0.483, 0.433, 0.3536, 0.25, 0.1294, 0,
          -0.1294, -0.25, -0.3536, -0.433, -0.483, -0.5, -0.483, -0.433, -0.3536, -0.25, -0.1294, 0]
    polars:
      - re: 2.0e+6
        c_l:
          grid: &round [-3.1416, 3.1416]
          values: [0, 0]
        c_d:
          grid: *round
          values: [0.5, 0.5]
  - name: flatback
    relative_thickness: 0.35
    coordinates:
      x: [1, 1, 0.9875, 0.9505, 0.8909, 0.8117, 0.7169, 0.6113, 0.5, 0.3887, 0.2831, 0.1883, 0.1091,
          0.0495, 0.0125, 0, 0.0125, 0.0495, 0.1091, 0.1883, 0.2831, 0.3887, 0.5, 0.6113, 0.7169,
          0.8117, 0.8909, 0.9505, 0.9875, 1, 1]
      y: [0, 0.04, 0.0449, 0.0588, 0.0796, 0.1045, 0.1304, 0.1543, 0.1729, 0.1829, 0.1815, 0.1668,
          0.1388, 0.0996, 0.0523, 0, -0.0513, -0.0958, -0.131, -0.1545, -0.1653, -0.1639, -0.1529,
          -0.1353, -0.1142, -0.0922, -0.0718, -0.055, -0.0439, -0.04, 0]
    polars:
      - re: 2.0e+6
        c_l:
          grid: &flatback [-3.1416, -2.36, -1.57, -0.79, -0.25, 0, 0.2, 0.3, 0.79, 1.57, 2.36, 3.1416]
          values: [0, 0.7, 0, -0.8, -0.9, 0.2, 1.3, 1.2, 1, 0, -0.7, 0]
        c_d:
          grid: *flatback
          values: [0.1, 0.8, 1.5, 0.8, 0.06, 0.03, 0.04, 0.15, 0.8, 1.5, 0.8, 0.1]
  - name: outboard
    relative_thickness: 0.2
    coordinates:
      x: [1, 0.9875, 0.9505, 0.8909, 0.8117, 0.7169, 0.6113, 0.5, 0.3887, 0.2831, 0.1883, 0.1091,
          0.0495, 0.0125, 0, 0.0125, 0.0495, 0.1091, 0.1883, 0.2831, 0.3887, 0.5, 0.6113, 0.7169,
          0.8117, 0.8909, 0.9505, 0.9875, 1]
      y: [0.002, 0.0065, 0.0191, 0.038, 0.0603, 0.0831, 0.1035, 0.1185, 0.126, 0.1242, 0.1125,
          0.0919, 0.0644, 0.0329, 0, -0.0299, -0.0531, -0.0685, -0.0758, -0.0755, -0.069, -0.0585,
          -0.0464, -0.0344, -0.0236, -0.0146, -0.0078, -0.0035, -0.002]
    polars:
      - re: 2.0e+6
        c_l:
          grid: &outboard [-3.1416, -2.36, -1.57, -0.79, -0.25, 0, 0.2, 0.3, 0.79, 1.57, 2.36, 3.1416]
          values: [0, 0.7, 0, -0.8, -0.9, 0.35, 1.45, 1.2, 1, 0, -0.7, 0]
        c_d:
          grid: *outboard
          values: [0.05, 0.8, 1.5, 0.8, 0.03, 0.008, 0.015, 0.12, 0.8, 1.5, 0.8, 0.05]
