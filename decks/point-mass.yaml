# The simplest model of Sisto and Chang: one mass, on a massless leaf spring.
# Their report names it and gives no numbers, so these are invented.
title: Point mass on a spring, on a precessing rotor
units: si
run: [gyro]

rotor:
  rpm: 1000
  pitch: 45

blade:
  radius: [0, 0.5]
  mass: 0
  ei_flap: 100
  ei_lag: 1e6
  tip_mass: 1

gyro:
  model: single_mode
  precession_ratio: 0.1
  chart: true
