source: Computed by a separate finite-element solver of Giavotto's equations, on meshes converged to 0.1 %. SI, in BeamDyn's
  axes, about the pitch axis. Points are [x, y] from it. Stresses are along the fibre, across it and in shear, under 1 N m.
materials:
  triax: {modulus: 24000000000.0, transverse_modulus: 13000000000.0, shear_modulus: 7000000000.0, poisson: 0.45, density: 1850}
  biax: {modulus: 12000000000.0, transverse_modulus: 12000000000.0, shear_modulus: 10000000000.0, poisson: 0.5, density: 1800}
  carbon: {modulus: 135000000000.0, transverse_modulus: 9500000000.0, shear_modulus: 5000000000.0, poisson: 0.3, density: 1580}
  glass: {modulus: 41000000000.0, transverse_modulus: 10000000000.0, shear_modulus: 4000000000.0, poisson: 0.28, density: 1900}
cases:
  a:
    chord: 0.1
    pitch_axis: 0.5
    airfoil: box
    layers:
    - {name: wall, material: carbon, thickness: 0.002}
    - name: caps
      material: carbon
      thickness: 0.002
      chord_range: [0.02, 0.98]
      angle: 20
    scalars:
      flap: 2.216e-05
      lag: 8.3885e-06
      torsion: 0.00018222
      twist_per_flap_moment: -1.4356e-05
      twist_per_lag_moment: 0.0
      axial: 1.0206e-08
      twist_per_tension: 0.0
      shear_flap: 1.1605e-06
      shear_lag: 1.7027e-07
      shear_centre: [0.0, 0.0]
      tension_centre: [0.0, 0.0]
    stiffness:
    - [861702.0, 0.0, 0.0, 0.0, 0.0, 0.0]
    - [0.0, 6680930.0, -9489310.0, 0.0, 0.0, 0.0]
    - [0.0, -9489310.0, 111455000.0, 0.0, 0.0, 0.0]
    - [0.0, 0.0, 0.0, 119211.0, 0.0, 0.0]
    - [0.0, 0.0, 0.0, 0.0, 47553.3, 3746.5]
    - [0.0, 0.0, 0.0, 0.0, 3746.5, 5783.09]
    mass:
    - [1.52944, 0.0, 0.0, 0.0, 0.0, 0.0]
    - [0.0, 1.52944, 0.0, 0.0, 0.0, 0.0]
    - [0.0, 0.0, 1.52944, 0.0, 0.0, 0.0]
    - [0.0, 0.0, 0.0, 0.00169074, 0.0, 0.0]
    - [0.0, 0.0, 0.0, 0.0, 0.000709361, 0.0]
    - [0.0, 0.0, 0.0, 0.0, 0.0, 0.0024001]
    ply_stress:
      upper cap:
        at: [0.022, 0.0]
        unit_flap_moment:
          stress: [-25112.0, -908.63, 4984.4]
          strain: [-1.8399e-07, -3.9842e-08, 9.9688e-07]
        unit_torque:
          stress: [-78274.0, 13629.0, -10367.0]
          strain: [-6.1009e-07, 1.6086e-06, -2.0734e-06]
      lower wall:
        at: [-0.024, 0.0]
        unit_flap_moment:
          stress: [71648.0, -502.33, -3642.1]
          strain: [5.3184e-07, -2.1209e-07, -7.2842e-07]
        unit_torque:
          stress: [-47581.0, -3556.4, 18717.0]
          strain: [-3.4455e-07, -2.6862e-07, 3.7434e-06]
  b:
    chord: 0.5
    pitch_axis: 0.3
    airfoil: naca4415
    layers:
    - {name: skin, material: triax, thickness: 0.002}
    - name: caps
      material: carbon
      thickness: 0.004
      chord_range: [0.15, 0.45]
      angle: 20
    - {name: web, material: biax, thickness: 0.003, web_at: 0.35}
    scalars:
      flap: 1.0089e-05
      lag: 7.1787e-07
      torsion: 2.2872e-05
      twist_per_flap_moment: -3.2657e-06
      twist_per_lag_moment: -3.1813e-08
      axial: 9.319e-09
      twist_per_tension: 1.5811e-10
      shear_flap: 4.9205e-07
      shear_lag: 6.2643e-08
      shear_centre: [0.023322, 0.016095]
      tension_centre: [0.016024, 0.043866]
    stiffness:
    - [2040170.0, 163505.0, -456205.0, 6356.96, -14467.4, -32167.1]
    - [163505.0, 17007400.0, -10414100.0, -100886.0, 189369.0, 396808.0]
    - [-456205.0, -10414100.0, 113747000.0, 4767630.0, -1832910.0, -237470.0]
    - [6356.96, -100886.0, 4767630.0, 1602120.0, -62520.2, -2444.15]
    - [-14467.4, 189369.0, -1832910.0, -62520.2, 133862.0, 19556.1]
    - [-32167.1, 396808.0, -237470.0, -2444.15, 19556.1, 55732.3]
    mass:
    - [6.03135, 0.0, 0.0, 0.0, 0.0, -0.366998]
    - [0.0, 6.03135, 0.0, 0.0, 0.0, 0.0926006]
    - [0.0, 0.0, 6.03135, 0.366998, -0.0926006, 0.0]
    - [0.0, 0.0, 0.366998, 0.119125, -0.00460744, 0.0]
    - [0.0, 0.0, -0.0926006, -0.00460744, 0.006421, 0.0]
    - [-0.366998, 0.0926006, 0.0, 0.0, 0.0, 0.125546]
    ply_stress:
      upper cap:
        at: [0.05048, -0.025]
        unit_flap_moment:
          stress: [-16211.0, -604.41, 3617.5]
          strain: [-1.1874e-07, -2.7638e-08, 7.2351e-07]
        unit_torque:
          stress: [-7025.0, 2087.4, -2069.3]
          strain: [-5.668e-08, 2.3528e-07, -4.1387e-07]
      lower skin:
        at: [-0.00676, 0.2]
        unit_flap_moment:
          stress: [5135.7, 0.5432, -452.08]
          strain: [2.1398e-07, -9.6253e-08, -6.4583e-08]
        unit_torque:
          stress: [-1662.2, 1.2969, 7962.4]
          strain: [-6.9281e-08, 3.1265e-08, 1.1375e-06]
  a0:
    chord: 0.1
    pitch_axis: 0.5
    airfoil: box
    layers:
    - {name: wall, material: carbon, thickness: 0.002}
    - name: caps
      material: carbon
      thickness: 0.002
      chord_range: [0.02, 0.98]
      angle: 0
    scalars:
      flap: 1.6499e-05
      lag: 6.9222e-06
      torsion: 0.00022715
      twist_per_flap_moment: 0.0
      twist_per_lag_moment: 0.0
      axial: 7.6523e-09
      twist_per_tension: 0.0
      shear_flap: 1.3616e-06
      shear_lag: 2.839e-07
      shear_centre: [0.0, 0.0]
      tension_centre: [0.0, 0.0]
    stiffness:
    - [734443.0, 0.0, 0.0, 0.0, 0.0, 0.0]
    - [0.0, 3522350.0, 0.0, 0.0, 0.0, 0.0]
    - [0.0, 0.0, 130680000.0, 0.0, 0.0, 0.0]
    - [0.0, 0.0, 0.0, 144462.0, 0.0, 0.0]
    - [0.0, 0.0, 0.0, 0.0, 60610.0, 0.0]
    - [0.0, 0.0, 0.0, 0.0, 0.0, 4402.29]
  a-helix:
    chord: 0.1
    pitch_axis: 0.5
    airfoil: box
    layers:
    - {name: wall, material: carbon, thickness: 0.002}
    - name: caps
      material: carbon
      thickness: 0.002
      chord_range: [0.02, 0.98]
      angle: 20
      side: upper
    - name: lower cap
      material: carbon
      thickness: 0.002
      chord_range: [0.02, 0.98]
      angle: -20
      side: lower
    scalars:
      flap: 2.232e-05
      lag: 8.3885e-06
      torsion: 0.00018218
      twist_per_flap_moment: 0.0
      twist_per_lag_moment: 0.0
      axial: 1.0136e-08
      twist_per_tension: 2.9595e-07
      shear_flap: 1.1628e-06
      shear_lag: 1.6986e-07
      shear_centre: [0.0, 0.0]
      tension_centre: [0.0, 0.0]
    stiffness:
    - [870679.0, 0.0, 0.0, 35919.7, 0.0, 0.0]
    - [0.0, 6761480.0, 0.0, 0.0, 212083.0, 0.0]
    - [0.0, 0.0, 103569000.0, 0.0, 0.0, -168241.0]
    - [35919.7, 0.0, 0.0, 120693.0, 0.0, 0.0]
    - [0.0, 212083.0, 0.0, 0.0, 51454.4, 0.0]
    - [0.0, 0.0, -168241.0, 0.0, 0.0, 5762.23]
  a-wrap:
    chord: 0.1
    pitch_axis: 0.5
    airfoil: box
    layers:
    - {name: wall, material: carbon, thickness: 0.002, angle: 20}
    scalars:
      flap: 0.00010281
      lag: 3.4627e-05
      torsion: 0.00025068
      twist_per_flap_moment: -0.00011998
      twist_per_lag_moment: 0.0
      axial: 4.6415e-08
      twist_per_tension: 0.0
      shear_flap: 5.8088e-07
      shear_lag: 4.4947e-07
      shear_centre: [0.0, 0.0]
      tension_centre: [0.0, 0.0]
    stiffness:
    - [1721530.0, 0.0, 0.0, 0.0, 0.0, 0.0]
    - [0.0, 4244380.0, -9110820.0, 0.0, 0.0, 0.0]
    - [0.0, -9110820.0, 41101900.0, 0.0, 0.0, 0.0]
    - [0.0, 0.0, 0.0, 28879.4, 0.0, 0.0]
    - [0.0, 0.0, 0.0, 0.0, 22032.1, 10545.1]
    - [0.0, 0.0, 0.0, 0.0, 10545.1, 9036.38]
  b0:
    chord: 0.5
    pitch_axis: 0.3
    airfoil: naca4415
    layers:
    - {name: skin, material: triax, thickness: 0.002}
    - name: caps
      material: carbon
      thickness: 0.004
      chord_range: [0.15, 0.45]
      angle: 0
    - {name: web, material: biax, thickness: 0.003, web_at: 0.35}
    scalars:
      flap: 4.7449e-06
      lag: 5.8831e-07
      torsion: 2.4136e-05
      twist_per_flap_moment: 0.0
      twist_per_lag_moment: 0.0
      axial: 4.6725e-09
      twist_per_tension: 0.0
      shear_flap: 4.9615e-07
      shear_lag: 6.4541e-08
      shear_centre: [0.023123, 0.013179]
      tension_centre: [0.016997, 0.021922]
    stiffness:
    - [2015600.0, 33640.7, 0.0, 0.0, 0.0, -25785.0]
    - [33640.7, 15494600.0, 0.0, 0.0, 0.0, 357840.0]
    - [0.0, 0.0, 214020000.0, 4691740.0, -3637790.0, 0.0]
    - [0.0, 0.0, 4691740.0, 1803080.0, -70263.2, 0.0]
    - [0.0, 0.0, -3637790.0, -70263.2, 272640.0, 0.0]
    - [-25785.0, 357840.0, 0.0, 0.0, 0.0, 50045.7]
  b-skin:
    chord: 0.5
    pitch_axis: 0.3
    airfoil: naca4415
    layers:
    - {name: skin, material: glass, thickness: 0.002, angle: 20}
    - name: caps
      material: carbon
      thickness: 0.004
      chord_range: [0.15, 0.45]
      angle: 20
    - {name: web, material: biax, thickness: 0.003, web_at: 0.35}
    scalars:
      flap: 1.1873e-05
      lag: 7.8594e-07
      torsion: 2.8005e-05
      twist_per_flap_moment: -8.448e-06
      twist_per_lag_moment: -7.4035e-08
      axial: 1.0662e-08
      twist_per_tension: 3.482e-09
      shear_flap: 5.2923e-07
      shear_lag: 8.7806e-08
      shear_centre: [0.022825, 0.016551]
      tension_centre: [0.015907, 0.046737]
    stiffness:
    - [1901900.0, 179318.0, -415569.0, 79421.0, -2038.2, -30204.0]
    - [179318.0, 15428600.0, -21619700.0, -1776350.0, 364968.0, 360255.0]
    - [-415569.0, -21619700.0, 124106000.0, 6864020.0, -2013420.0, -516690.0]
    - [79421.0, -1776350.0, 6864020.0, 1689100.0, -98807.6, -43200.0]
    - [-2038.2, 364968.0, -2013420.0, -98807.6, 140110.0, 41231.3]
    - [-30204.0, 360255.0, -516690.0, -43200.0, 41231.3, 54503.5]
  b-web:
    chord: 0.5
    pitch_axis: 0.3
    airfoil: naca4415
    layers:
    - {name: skin, material: triax, thickness: 0.002}
    - name: caps
      material: carbon
      thickness: 0.004
      chord_range: [0.15, 0.45]
      angle: 20
    - {name: web, material: carbon, thickness: 0.003, web_at: 0.35, angle: 30}
    scalars:
      flap: 1.001e-05
      lag: 7.1754e-07
      torsion: 2.2788e-05
      twist_per_flap_moment: -3.3e-06
      twist_per_lag_moment: -2.0376e-08
      axial: 9.1346e-09
      twist_per_tension: 9.3008e-09
      shear_flap: 3.9442e-07
      shear_lag: 6.2576e-08
      shear_centre: [0.023026, 0.019857]
      tension_centre: [0.016302, 0.04349]
    stiffness:
    - [2596110.0, 291566.0, 1802840.0, 70031.7, -76780.2, -52427.4]
    - [291566.0, 16989000.0, -9985000.0, -89947.6, 178479.0, 391434.0]
    - [1802840.0, -9985000.0, 116895000.0, 4869600.0, -1966680.0, -322063.0]
    - [70031.7, -89947.6, 4869600.0, 1605330.0, -66517.6, -4831.72]
    - [-76780.2, 178479.0, -1966680.0, -66517.6, 139020.0, 21908.3]
    - [-52427.4, 391434.0, -322063.0, -4831.72, 21908.3, 56471.5]
