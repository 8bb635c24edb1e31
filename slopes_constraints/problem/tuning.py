"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    work_of_a_pass = 3e-5  # seconds: what NumPy's calls cost to check one row, whatever the points
    work_of_a_term = 1e-8  # seconds: what it adds for each term and point
    work_of_a_call = 1e-6  # seconds: a check of one point in Python
    most_work_of_a_point = 6e-6  # seconds: most points fail one of the first few conditions
    selective_one_in = 8  # values for each allowed one: from here cases cost less than filtering
    few_alternatives = 16  # alternatives: a lattice for each is cheap, where a table's would not be
    tightening_rounds = 4  # rounds of interval arithmetic: bounds can creep towards each other for ever
    # size of an entry: unless the columns are reduced now and then, it grows exponentially
    reduce_above = 2**32
    rows_at_once = 200  # inequalities: more go faster as a product of matrices
    products_at_once = 300_000  # products between two ticks: on large numbers NumPy cannot be stopped
    # word operations: FLINT cannot be stopped, so a larger lattice is not used to shorten rows
    projection_work = 3_000_000
    implying_variables = 64  # variables: implied rows need a dense LLL, so only small puzzles get them
    implying_equations = 4  # equations: fewer seldom overlap enough to imply a short one
    implying_entry = 2  # size of a coefficient: sums of larger ones are not short
    implying_terms = 4  # terms: shorter equations mostly define a variable, and imply nothing new
    implied_rows = 2  # rows for each equation: each one more slows every node


tuning = Tuning()
