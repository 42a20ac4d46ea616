"""The program that `solvers` starts: it answers each request with a stream of outcomes, until its parent goes away."""

import gc
import pickle
import queue
import signal
import threading
from contextlib import suppress

from ...geometry.kernel import start_gmsh
from ...geometry.kernel_child import listen, private_pipes

IDLE_SECONDS = 600  # so that a cluster's worker is not left holding this process after its client was killed


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    incoming, outgoing = private_pipes()
    requests = queue.SimpleQueue()
    threading.Thread(target=listen, args=(incoming, requests), daemon=True).start()
    start_gmsh()
    from .solving import solve_group

    gc.freeze()
    with suppress(queue.Empty):
        while True:
            request, design = requests.get(timeout=IDLE_SECONDS)
            group, wanted = pickle.loads(request)
            for outcome in solve_group(group, wanted, design):
                pickle.dump(outcome.model_dump_json(), outgoing)
                outgoing.flush()
            pickle.dump(None, outgoing)
            outgoing.flush()
            gc.collect()


if __name__ == "__main__":
    main()
