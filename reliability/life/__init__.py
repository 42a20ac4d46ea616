"""Life laws, and their estimation from failure records."""
