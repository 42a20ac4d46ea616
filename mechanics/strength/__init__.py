"""What a solved wheel can bear: margins by speed, burst, the grip of a fit, plies and fatigue."""
