"""Natural frequencies and shapes of a spinning body, or of one sector of it for any nodal diameter."""
