"""Whether a change to the wheel or the station pays: from stress, through availability, to money."""
