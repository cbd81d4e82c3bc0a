"""A meshed section's warping, which gives its torsion, shear and ply stresses."""
