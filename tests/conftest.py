from hypothesis import HealthCheck, settings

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
