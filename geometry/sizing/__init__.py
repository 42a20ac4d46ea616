"""From a duty point to the main dimensions, the flow passage and the camber line."""
