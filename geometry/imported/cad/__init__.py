"""A wheel from STEP, IGES or BREP."""
