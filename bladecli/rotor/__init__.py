"""The blade on its hub, in the air: one operating state behind every method.

loads       the cases that a deck states, and their loads
forcing     a case as what acts on the beam
state       its steady shape, the linear model about that, and the natural modes
periodic    the response to the weight and to yawing, each revolution
response    motions and loads by radius
"""
