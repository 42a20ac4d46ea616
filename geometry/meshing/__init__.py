"""From a solid to curved ten-node tetrahedra with none inverted."""
