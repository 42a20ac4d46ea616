"""The cases that ship with the package; `romashka examples` copies them."""
