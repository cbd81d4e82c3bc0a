# The aluminium strip that Epps and Chandra (1996) spun in a vacuum, with its tip swept by 45 degrees.
# It is 1 in wide and 0.063 in thick: 31.5 in straight, then 6 in swept.
# At 750 rpm they measured 14.7, 26.1, 44.8, 78.8, 117.7 and 162.0 Hz, leaving out the lag modes.
title: Aluminium strip with a swept tip
units: ips
run: [modes]
modes: 8

rotor:
  rpm: [0, 500, 750]

blade:
  radius: [2.5, 34, 38.24264]  # along the pitch axis
  sweep: [0, 0, 4.24264]  # toward the trailing edge
  mass: 1.5813e-5
  ei_flap: 220.875
  ei_lag: 55650
  gj: 320.16
  ea: 667800
  ga_flap: 210000
  ga_lag: 210000
  inertia_chord: 5.2301e-9
  inertia_normal: 1.31775e-6
