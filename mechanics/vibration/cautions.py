"""What must be said about any set of modes."""

from collections import Counter

import numpy as np

from ...inputs.unit_names import RPM
from .crossings import unstable_speed
from .solving import Vibration

MIN_CONTACT_AREA = 0.7  # of the bore's area


def modal_warnings(vibration: Vibration) -> list[str]:
    settings, texts = vibration.settings, []
    if (onset := unstable_speed(vibration, settings.grid[-1])) is not None:
        texts.append(
            f"a mode loses all its stiffness from {onset / RPM:.0f} rpm, by spin softening or buckling. The wheel "
            "cannot run there, and the frequency is shown as 0."
        )
    texts += _fit_warnings(vibration)
    counts = Counter(branch.diameters for branch in vibration.at(settings.listed[0]))
    if short := [str(one) for one in vibration.wanted if counts[one] < (settings.count or one in settings.required)]:
        texts.append(f"fewer modes than were asked for were found with {', '.join(short)} nodal diameters.")
    return texts


def _fit_warnings(vibration: Vibration) -> list[str]:
    response, top = vibration.state.response, vibration.settings.needed.max()
    if response.fit is None:
        return []
    if loose := [branch.interval.speeds[0] for branch in vibration.branches if not branch.interval.is_held]:
        return [f"the fit has lifted off at {min(loose) / RPM:.0f} rpm; from there on the wheel is taken as free."]
    bearing = np.average(response.fit.pressures(response.factors(top)) > 0, weights=response.fit.areas)
    if bearing >= MIN_CONTACT_AREA:
        return []
    return [
        f"at {top / RPM:.0f} rpm only about {bearing:.0%} of the bore bears on the shaft, but all of it is taken as "
        'fixed. The modes with 0 to 2 nodal diameters will differ; compare with support.kind = "free".'
    ]
