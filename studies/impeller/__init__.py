"""The impeller case and its wheel, which every job on a wheel starts from."""
