"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    # variables: a lattice gains nothing on a larger group of unit coefficients, such as a flow
    large_group = 60
    most_variables = 120  # variables: a larger lattice is slow to reduce
    sparse_bits = 14  # bits: an equation is hard only if one point in so many lies on it
    search_bits = 18  # bits: and if so many values are left to try
    few_dimensions = 12  # dimensions: past it, the lattice loses where solutions are plenty
    plenty_bits = 8  # bits: so many solutions are plenty
    bounding_rounds = 8  # rounds: each passes a missing bound on by one row at least

    # What it takes to set our search up, in seconds:
    work_of_a_constraint = 1.5e-5  # for each that is no sum and no clause
    work_of_a_byte = 1.3e-7  # for each byte of those, as in a long table
    work_of_an_entry = 2e-7  # for each variable, and each term of a sum or a clause
    bytes_of_a_term = 8  # bytes: about so many for each term of the other kinds
    # seconds for that and for our head start, beyond what CP-SAT needs at least: if more, it goes first
    longest_start = 0.0034
    # times our setting up: so long it then runs alone, since its presolve may be all that the model needs
    wait_for_setting_up = 2.0
    # seconds that our searches have before CP-SAT joins: about what it takes for the smallest models
    head_start = 0.0011
    head_start_in_listing = 0.0025  # seconds, likewise: its points cost far more on their way through us
    head_start_per_entry = 1.5e-7  # seconds more for each variable and term: its presolve needs those
    head_start_when_hard = 0.02  # seconds more where bounds do not solve the equations, and lattices do
    # seconds that CP-SAT then runs alone, and again between looks at it: each costs some 0.2 ms
    turn_of_host = 0.012
    share_beside_host = 0.2  # of CP-SAT's time: so much is lost where our searches are of no use
    share_when_weighted = 0.5  # likewise, where several equations have large coefficients
    share_when_hard = 4.0  # likewise, with hard equations
    host_seconds_per_solution = 2.5e-5  # seconds: it lists no faster
    host_seconds_per_entry = 3e-7  # seconds more, for each variable and term
    lead_in_listing = 0.5  # of its measured time for a solution: a listing of ours that fast never pauses
    wait_of_presolved_routes = 3e-4  # seconds of work: most small models end sooner
    work_of_presolving = 1e-5  # seconds: to make a `Problem` of one variable or term, and to presolve it
    share_of_lattices = 3.0  # times propagation's turns, for the presolved routes on a linear model
    share_beside_conditions = 0.25  # the same otherwise: they then mostly propagate too


tuning = Tuning()
