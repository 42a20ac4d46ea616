"""A wheel as files for other programs, in millimetres."""
