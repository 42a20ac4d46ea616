"""What a solved wheel means in service: margins by speed, the fit, plies, and a ranking of materials."""
