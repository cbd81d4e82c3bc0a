# Which laminate gives the lightest small turbine that passes?
extends: small-turbine.yaml
title: The lightest small turbine blade
run: [study]

require:
  safety_factor: {min: 1.5}
  tip_deflection: {max: 0.1}

study:
  vary:
    layup.changes.skin.scale: [0.8, 1]
    layup.changes.spar cap.scale: [0.5, 1]
  minimise: mass
