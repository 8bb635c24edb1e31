"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    clash_pairs = 32  # pairs of subterms that `clash` compares: it is only a filter, so it must stay cheap
    # counts in the keys of one match's cached sums: the cache stays small for a long sum
    cached_entries = 2**17
    fuel_per_sum = 4  # systems on a path, for each sum: deciding only where it matters is not known to end
    kept_leaves = 4096  # variables and constants kept alive: one that recurs is made and printed only once
    fresh_block = 16  # fresh variables made at once: a small problem then looks up one cached block
    rows_between_ticks = 1024  # basis vectors turned into lists at once: a limit is noticed between them
    visits_between_ticks = 64  # steps of the search for subsets: a step is too short to pay for a tick


tuning = Tuning()
