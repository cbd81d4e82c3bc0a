"""Thrust, torque, power and loads along the span, from the air's speed.

Steady blade-element momentum, for a turbine, a propeller or hover. A blade with stiffness bends
and twists, unless `airloads.rigid` is set. The flow is the air's speed toward the suction side:
positive for a turbine, negative for a propeller.

Torque and power are what the shaft supplies, so a working turbine's are negative.
The deck needs air data, and flows in `aero.flow` or `rotor.schedule`.

Returns:
    `radius`, at which the loads are given; `refused`, the points outside the model, each with its
    `case`, `flow` and `reason`; and `cases`, each with:

    - `case` (rpm and pitch) and `flow`;
    - `thrust`, `torque` and `power` of all blades, and one blade's `root_flap_moment` and
      `root_lag_moment`, about the first radius;
    - by radius: `flap_load`, `lag_load`, `pitching_moment`, `angle_of_attack` in degrees,
      `induction`, and the deflection in `flap` and `torsion`;
    - `tip_mach`, and the fractions of the span that are `beyond_data` and `stalled`;
    - `turbine`, `propeller` and `hover`: the coefficients as each field defines them, or None.

Raises:
    InputError: if the deck lacks air data, a flow or the number of blades.
    SolutionError: if every point is outside the model, as in descent.

Example:
    deck = bladecli.load("blade.yaml", ["aero.flow=4:12:1"])
    [(case.flow, -case.power) for case in bladecli.airloads(deck).cases]
"""
