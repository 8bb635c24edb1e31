"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    # word operations: FLINT cannot be stopped, so it gets only what it finishes at once
    flint_echelon_work = 30_000_000
    flint_echelon_bits = 10_000_000  # bits of its result, likewise
    flint_hermite_work = 20_000  # word operations, likewise
    flint_lll_work = 6_000_000  # word operations, likewise
    generators_at_once = 32  # vectors for one Hermite form, likewise
    block_entries = 2**18  # entries: what NumPy gets through between two ticks
    facets_at_once = 256  # facets: their product with the generators is made between two ticks
    most_pairs = 4000  # pairs of rows in one step of Fourier-Motzkin: past it a linear program is cheaper
    most_rows = 200  # rows of one projection, likewise


tuning = Tuning()
