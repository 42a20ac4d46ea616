"""Remaining life from readings that drift towards a limit. Times may be in any one unit; readings rise with wear."""
