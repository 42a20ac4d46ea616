"""Users' own wheels, from CAD files and meshes."""
