"""One sub-package per job: an input file in, a typed result out."""
