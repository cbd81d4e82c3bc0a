"""The geometrically exact beam of Reissner and Simo, by hp elements.

Its unknowns are strains. In each element they are those that polynomial section loads cause in
the blade as it is, and the shape follows by integrating them outward from the root. So a rigid
strain is a zero compliance and nothing locks, and the mesh does not follow the stations.

Vectors are in the axes of the coned blade: X is flap, Y is lag and Z runs along the pitch axis.
The blade's properties are turned into those axes once, as it lies unloaded at zero pitch. Its
twist and its curved axis then need no terms of their own, and a kink is no special case.

    mesh        where elements end, and their degrees
    elements    the blade's properties at Gauss points, and the strains of each degree of freedom
    shape       strains to a shape, and to the small motions about it
    equations   loads, and the tangent stiffness, mass and gyroscopic matrices
    steady      Newton's method, and the ways in which it can fail
    naming      modes' names, scales and signs, and their tracking by shape
"""
