"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    # variables: a lattice gains nothing on a larger group of unit coefficients, such as a flow
    large_group = 60
    most_variables = 120  # variables: a larger lattice is slow to reduce
    sparse_bits = 14  # bits: an equation is hard only if one point in so many lies on it
    search_bits = 18  # bits: and if so many values are left to try
    few_dimensions = 12  # dimensions: past it, the lattice loses where solutions are plenty
    plenty_bits = 8  # bits: so many solutions are plenty
    # assignments: a table with no more is one sum with holes, which is cheaper than its rows
    small_table = 2**10
    bounding_rounds = 8  # rounds: each passes a missing bound on by one row at least


tuning = Tuning()
