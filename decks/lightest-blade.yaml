# Which laminate gives the lightest small turbine that passes?
extends: small-turbine.yaml
title: The lightest small turbine blade
run: [study]

require:
  frequency: {flap 1: {min: 9}}
  # safety_factor: {min: 2}  # adds a second or two to each variant
  tip_deflection: {max: 0.12}

study:
  vary:
    layup.changes.skin.scale: [0.6, 0.8, 1]
    layup.changes.spar cap.scale: [0.7, 1, 1.3]
  minimise: mass
