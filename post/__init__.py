"""Shows and stores results; computes none."""
