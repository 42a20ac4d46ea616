"""Which material lies where in a wheel, and how its plies are laid."""
