"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    minor_work = 2_000_000  # minors times (order + 4)^2: past it Hadamard's bound stands in, which needs none
    size_seconds = 0.5  # seconds spent on the least size of a basis: a stop only gives a smaller number
    # rounds of reweighing a plot's cutting plane: it only places marks, so rough is enough
    balancing_rounds = 20
    # log10 seconds for each of the `features`: fitted by `benchmarks/difficulty.py --fit` on random systems
    weights = (-3.25, 1.49, 1.83, -1.22, -4.53, -0.04)
    least_score = -3.0  # log10 seconds: the fit has no floor of its own, and any run takes some time
    # entries a second: where the rays are the whole basis, finding them is the cost; read off that benchmark
    ray_entries_a_second = 20_000_000
    rows_a_second = 10_000_000  # rows a second: no method makes, sorts and stores them faster
    entries_a_second = 100_000_000  # entries a second: the same ceiling, for wide rows


tuning = Tuning()
