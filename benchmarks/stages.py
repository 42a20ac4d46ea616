"""Run a romashka command and print, as JSON, the seconds spent in each stage: python stages.py run CASE ...

The stacks are sampled, so the package needs no timers. Stages that run side by side share the time.
"""

import json
import sys
import threading
import time
import traceback
from collections import Counter
from types import FrameType

# The first stage with a match anywhere in the stack takes the sample.
STAGES = {
    "imports": ("importlib._bootstrap",),
    "loading kernels": ("core/compiling.py:_machine_code",),
    "preconditioner": ("fem/linear/solver.py:_set_up",),
    "iterations": ("fem/linear/",),
    "assembly": ("fem/static.py:__init__",),
    "stress recovery": ("fem/static.py", "fem/recovery.py"),
    "reading": ("geometry/imported/",),
    "CAD and meshing": ("/geometry/",),
    "pictures and report": ("pictures.py", "report.py", "post/report/", "post/pictures/"),
    "writing": ("post/result.py:save",),
    "assessment": ("mechanics/adaptive/", "studies/stress/assess.py", "studies/service/"),
}


def stage_of(frame: FrameType) -> str | None:
    calls = [f"{each.f_code.co_filename}:{each.f_code.co_name}" for each, _ in traceback.walk_stack(frame)]
    stack = " ".join(calls).replace("\\", "/")
    return next((stage for stage, signs in STAGES.items() if any(sign in stack for sign in signs)), None)


def sample(seconds: Counter, ended: threading.Event) -> None:
    last = time.perf_counter()
    while not ended.wait(0.005):
        frames = sys._current_frames()
        leaders = [thread.ident for thread in threading.enumerate() if not thread.name.startswith("romashka-fem")]
        stages = [stage for ident in leaders if ident in frames and (stage := stage_of(frames[ident]))] or ["other"]
        now = time.perf_counter()
        seconds.update({stage: count * (now - last) / len(stages) for stage, count in Counter(stages).items()})
        last = now


if __name__ == "__main__":
    spent, finished = Counter(), threading.Event()
    sampler = threading.Thread(target=sample, args=(spent, finished), daemon=True)
    sampler.start()
    from romashka.cli.main import main

    try:
        main(sys.argv[1:])
    except SystemExit as ending:
        if ending.code:
            raise
    finished.set()
    sampler.join()
    print("\n" + json.dumps(spent))
