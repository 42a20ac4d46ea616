"""Ten-node tetrahedra and six-node faces: quadrature, mapping, stiffness and mass."""
