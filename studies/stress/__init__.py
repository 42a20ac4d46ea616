"""`run`: stresses, displacements and safety factors of every variant in every material."""
