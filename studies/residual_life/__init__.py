"""The `residual-life` job: when each unit of a fleet will reach its limit."""
