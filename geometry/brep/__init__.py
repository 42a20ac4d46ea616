"""A solid put together from its faces, in OpenCASCADE's boundary representation."""
