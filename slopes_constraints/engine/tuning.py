"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    # bits of a coefficient, in dimensions 1 to 7 and more: up to these, completion beat Slopes
    completion_bits = (10, 8, 13, 15, 18, 24, 30)
    completion_bits_one_equation = (10, 10, 20, 24, 24, 24, 30)  # the same for one equation
    # the same for one equation with no coefficient far below the others: its sums shrink fast
    completion_bits_balanced = 38
    balanced_spread_bits = 10  # bits between the coefficients of such an equation
    constant_bits = 8  # bits by which a right-hand side counts less: completion starts at a vertex
    # size of a coefficient: up to this, the subset-sum walk won on random equations
    subset_sum_size_per_dimension = 18
    subset_sum_size = 400  # the same in any dimension
    # dimensions: past it Slopes has too many slices to rival completion on small numbers
    slopes_rival_dimension = 9
    # facets: completion lifts a column for each, and each lift can multiply its work
    many_facets_per_dimension = 3
    low_dimension = 5  # dimensions: up to it a triangulation has few simplices, and often wins
    highest_triangulated_dimension = 64  # dimensions: past it no time goes to planning one
    plane_size = 1000  # size of a coefficient: past it, only Slopes is sure to solve a plane soon
    small_size = 40  # size of a coefficient: a smaller equation costs less to walk than to presolve
    small_width = 24  # columns of such an equation
    small_work = 20_000  # steps after which that walk gives up: the full way then costs little more

    # seconds: the rivals' time then grows as the square root, so a long run loses little
    full_share_seconds = 2.0
    plan_setup_seconds = 4e-4  # seconds: what any plan of a triangulation costs in Python
    plan_entry_seconds = 5e-8  # seconds: what it adds for each entry of the lattice and each equation
    retry_factor = 3  # times as long a run: a plan that ran out of time then starts anew
    triangulation_start_seconds = 0.004  # seconds: to allocate its tables, before any point is made
    # factor: the prediction is fitted on cones by inequalities, and a dense block is slower
    block_slowdown = 2

    sparse_entries = 5000  # entries: from here elimination is faster on sparse rows, if few are nonzero
    sparse_share = 0.1  # of the entries: so few
    redundant_rows = 100  # rows: with so many in a low dimension, most signs are likely to be redundant
    redundant_dimension = 12  # dimensions: past it the rays that show which are too many
    redundancy_seconds = 1e-4  # seconds for each row: the search for those rays may then give up
    reducers = 1024  # rows that strike out others in one pass: their tables of bits grow as the square
    candidates = 16384  # rows that are tested between two ticks
    vertex_rows = 12  # equations: past it, the search for a vertex costs more than it tends to save
    few_rays = 1000  # rays: a survey of so few is cheap beside any completion
    # dimensions: bounds from a triangulation repay their cost only when slices nest
    triangulated_dimensions = range(4, 7)
    triangulated_rays = 16  # rays: and only while it stays small
    least_saving = 1500  # points: a subdivision costs about as much as so many
    placed_dimension = 8  # dimensions: from here, with more facets than rays, placing gives fewer simplices
    least_plain_saving = 100  # points: what a subdivision costs on Python integers
    # candidates kept before they are first reduced: each reduction compares them all
    least_plain_room = 50_000
    # candidates: every task of the second wave is sent them all, which fewer do not repay
    shared_candidates = 200_000


tuning = Tuning()
