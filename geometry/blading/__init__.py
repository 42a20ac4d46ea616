"""The gas path of a wheel, read from the files of a blade design program."""
