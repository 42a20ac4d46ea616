"""Parts of a pyvista window, whatever is shown in it. Only `display` can be imported without loading VTK."""
