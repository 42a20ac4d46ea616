"""Many points of one impeller case, on one machine or a cluster."""
