import pytest
from stress_cases import sector_case

from romashka.studies.sweep.running import solvers, solving

DISC = [(50, 0), (150, 0), (150, 10), (50, 10)]


@pytest.fixture(scope="session")
def disc(tmp_path_factory):
    """A free disc of 100 by 300 mm, which solves in a fraction of a second."""
    return sector_case(tmp_path_factory.mktemp("sweep-disc"), DISC)


@pytest.fixture
def in_process(monkeypatch):
    """Solve in this process, which saves starting others. Gives the list of the groups that were solved."""
    import pickle

    groups = []

    def solve(self, job, design, deliver):
        group, wanted = pickle.loads(job.request)
        groups.append(group)
        for outcome in solving.solve_group(group, wanted, design):
            deliver(outcome.model_dump_json())

    monkeypatch.setattr(solvers.Solvers, "solve", solve)
    monkeypatch.setenv("ROMASHKA_THREADS", "1")
    return groups
