"""Sizing, CAD, import, export and meshing; the only place that imports gmsh."""
