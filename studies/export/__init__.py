"""A case's wheel as a file for another program."""
