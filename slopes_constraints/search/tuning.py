"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    least_share_of_listing = 1 / 32  # of its turns, for a search that expects to lose: a guess may be wrong
    decisive_points = 2**15  # points: a listing is left to the first search that has given so many
    decisive_entries = 2**22  # entries: the same, where keeping wide rows against repeats costs more
    # entries of a basis: more need more memory than a lattice is likely to be worth
    most_lattice_entries = 4_000_000
    few_variables = 20  # variables: so small a lattice is fitted at once, and goes first
    most_dense_variables = 150  # variables: fitting is cubic, so a larger lattice never goes first
    large_coefficient = 8  # size: bounds on single variables say little about a row with such a coefficient
    boxing_factor = 100  # times the work of fitting a lattice: exact linear programs for every variable
    lattice_head_start = 0.004  # seconds of work: most small lattice searches end within it
    # of the turns: a lattice knows nothing of side conditions, and seldom wins
    share_beside_conditions = 1 / 12
    # entries of a dense linear program: one node cannot pause, and a larger one takes a tenth of a second
    most_branching_entries = 250_000
    rows_of_a_node = 50  # rows: what a node of branching costs beside its rows, for each variable
    branching_head_start = 0.004  # seconds of work: most small optima under inequalities end within it
    share_beside_branching = 1 / 6  # of the turns, for its rivals there: they win few, but those by far
    quick_fitting = 1e-3  # seconds of work: on a dense equation, a lattice that needs less goes first
    share_of_late_branching = 1 / 6  # of the turns: linear programs say little about a dense equation
    share_of_askew_branching = 1 / 2  # of the turns: on a polytope that may lie askew, either wins by far
    branching_glance = 5e-4  # seconds of work that it gets first there: about the least that a lattice needs
    work_before_a_bound = 0.005  # seconds of branching: only a search that a limit may stop needs to give one
    work_of_a_key = 2e-7  # seconds: to look one projected point up among those given

    work_of_an_exact_entry = 2e-7  # seconds: one entry in one pivot of an exact linear program
    # seconds of work for the first growing box: one with a point mostly gives it at once
    first_box_work = 0.002
    # times the work of the linear programs: boxes get so long where they should spare them
    patience_with_boxes = 16
    # boxes: one that is plainly empty costs so little that their size would overflow a float
    most_boxes = 128
    wait_for_a_point = 1.0  # seconds of work for the boxes, before a model is refused for lack of bounds
    box_delay = 8  # times the work of the linear programs, where those are quick: they then go first

    many_variables = 100  # variables: from here CP-SAT is mostly the fastest at an optimum
    # Each of these is a `Schedule` of cp_sat/contender.py: its wait, its share and its first turn.
    leading_cp_sat = (0.003, 8.0, 8.0)  # on such an optimum: the wait settles trivial ones
    matching_cp_sat = (0.008, 8.0, 8.0)  # if branching takes it too, which ends soon or else loses
    joining_cp_sat = (0.008, 1 / 2, 0.015)  # on other optima and first points: it needs 5 to 20 ms
    seconding_cp_sat = (0.03, 1 / 16, 0.015)  # on dense optima, where we are some ten times as fast
    # on dense equations, such as a market split: it is hopeless there, and may cost a sixteenth
    trailing_cp_sat = (0.16, 1 / 64, 0.01)
    listing_cp_sat = (0.02, 1 / 2, 0.025)  # on other listings: most give a point far sooner
    # times the work up to our last point: CP-SAT stays out of a listing so long, as it would upset the order
    patience_with_points = 8
    turn_growth = 4  # factor from one turn of CP-SAT to the next: the lost ones add up to a third of the last
    shortest_presolved_turn = 0.3  # seconds: a better point alone seldom ends a shorter search for an optimum
    workers_of_an_executor = 16  # workers: a guess, as the race does not see them
    work_of_importing = 0.4  # seconds: to import OR-Tools
    work_of_a_written_term = 2e-6  # seconds: to write one term of a model for it
    work_of_a_check = 1e-7  # seconds: to check one term at one of its points
    gathering_seconds = 0.001  # seconds in which its points gather: about `unread_points` at its fastest
    unread_points = 256  # points that CP-SAT lists ahead: it pauses while a faster rival has the turns
    wide_range = 10**6  # values: bounds creep across fewer in a moment

    fitting_rounds = 12  # rounds of LLL and narrowing: ranges can shrink in small steps for long
    settled_shrinking = 2.0  # factor: ranges that shrink by less are not worth another round
    # seconds of work for the linear programs of a round: they stop early on large polytopes
    tightening_work = 0.05
    work_of_an_entry = 5e-8  # seconds: to hand one entry of a basis to the native code
    work_of_a_call = 4e-5  # seconds: one call of it
    share_of_reduction = 0.1  # of a walk's expected work: BKZ may take so much, and runs on one thread
    first_blocks = (8, 12, 16, 20)  # block sizes of BKZ before a walk is chosen: these tours are cheap
    # block sizes while the ball walk waits: each is repeated, as one tour does not settle it
    later_blocks = tuple(block for block in range(22, 50, 2) for _ in range(3))
    least_bkz_dimension = 12  # dimensions: below it LLL is about as good
    least_sample = 32  # paths down a tree: enough to tell its order of size
    # seconds of work: a walk that is expected to end so soon needs no rival, and no shortcut
    short_walk = 0.02
    share_of_linear_rival = 1 / 24  # of the turns: it wins only where solutions abound, and then at once
    # times the work of fitting a slab: one that gives a point so soon is probably full of them
    quick_find = 8
    # of the ball's radius that a node may use ahead of its depth: short walks that may miss solutions
    slacks = (0.0, 0.1)
    exact_ranges_rank = 16  # rank: past it, the exact ranges of the coordinates cost more than they save
    work_of_a_plain_entry = 3e-7  # seconds: one entry of a basis on Python integers
    plain_run_entries = 2**14  # entries made between two ticks: each is a Python integer
    work_of_a_term = 1e-6  # seconds: to post one term of a row
    head_start_of_least_choice = 5e-4  # seconds of work: most small searches end before a rival is made
    # the share and the seconds of work of the other rules of branching: where they win, it is mostly at once
    rivalry = (1 / 8, 0.05)
    narrowing_rounds = 6  # rounds at a node: bounds can creep for ever, and branching halves them
    work_of_a_plain_term = 3e-6  # seconds: to narrow by one term on Python integers

    # cursors: their number fixes the order of the points, so it must not follow the threads
    most_cursors = 64
    turn_entries = 2**16  # entries that one turn gives: a listing stays lazy
    shortest_task = 0.3  # seconds of work: a task repays its round trip and the making of its tree
    longest_task = 2.0  # seconds of work: a better cap reaches the workers only with a new task
    task_entries = 2**21  # entries that one task returns: they travel in one message
    places_of_a_task = 16  # subtrees that a task leaves: enough to share out again


tuning = Tuning()
