"""A solved wheel's fields: their measures, their file, their pictures and the viewer."""
