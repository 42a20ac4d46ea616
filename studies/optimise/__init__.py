"""The search for the best wheel within bounds and limits."""
