"""Stands in for a sweep's solver process: it answers every point at once with the first one saved in a folder."""

import pickle
import sys
from contextlib import suppress
from pathlib import Path

from romashka.studies.sweep.running.outcome import Outcome
from romashka.studies.sweep.running.store import STORE_FILE

saved = Outcome.model_validate_json(Path(sys.argv[1], STORE_FILE).read_bytes().splitlines()[1])
with suppress(EOFError):
    while True:
        request, _ = pickle.load(sys.stdin.buffer)
        for key in pickle.loads(request)[1]:
            pickle.dump(saved.model_copy(update={"key": key}).model_dump_json(), sys.stdout.buffer)
        pickle.dump(None, sys.stdout.buffer)
        sys.stdout.buffer.flush()
