"""The daisy repair: the cut that removes damage at the rim, and the wheel before and after it."""
