"""Cases with known answers. Each module in `groups` defines a GROUP: a section of the page, and its tests."""
