"""When an overhaul pays, and what to do with a unit past its assigned life."""
