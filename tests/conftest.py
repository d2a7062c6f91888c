import pytest
from hypothesis import HealthCheck, settings

from seqgraph.graph import subgraphs
from seqgraph.runtime.threads import even_spans

# Seeded and quick. There is no deadline, because the first example compiles the kernels.
settings.register_profile(
    "seqgraph",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seqgraph")


@pytest.fixture
def small_parts(monkeypatch):
    """Cut even a small graph into many parts, of about 500 entries each."""
    monkeypatch.setattr(subgraphs, "even_spans", lambda before, size: even_spans(before, 500))
