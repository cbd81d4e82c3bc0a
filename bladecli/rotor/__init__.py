"""The blade on its hub, in the air: one operating state behind every method.

loads       the cases that a deck states, and their loads
forcing     a case as what acts on the beam
state       its steady shape, on a mesh that is refined until it has converged
linear      the mass, damping, gyroscopic and stiffness matrices about that shape
vibration   their natural modes
periodic    their response to the weight and to yawing, each revolution
response    motions and loads by radius
"""
