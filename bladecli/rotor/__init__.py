"""The blade on its hub, in the air: one operating state behind every method.

loads       the cases that a deck states, and their loads
axes        how the blade lies to the ground and the tower
liquid      the added mass in a liquid
air         the air's loads on the bent blade
state       its steady shape, the linear model about that, and the natural modes
response    motions and loads by radius, and the response to the weight and to yawing
damping     the blade's structural damping
strips      the air's loads on a small vibration
aeroelastic one blade's damped equations, on a hub that moves
support     the equations of the tower or the airframe, and of the drive train
whole       all the blades on their support
"""
