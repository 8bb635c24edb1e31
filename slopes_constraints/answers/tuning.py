"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    search_delay = 0.002  # seconds of work: the other routes to a count often end before a search could start
    share_of_cases = 0.5  # of the turns: cases count large sets at once, but can be very many
    # entries of a tableau: a larger linear program is not tried just to choose a route
    program_entries = 20_000
    planned_dimension = 16  # dimensions: past it a triangulation is seldom best, and slow to plan
    # seconds that a plan may cost first, with many inequalities: other methods lift each
    many_facets_seconds = 0.2
    free_seconds = 0.004  # seconds, likewise, with free variables: the other methods must eliminate those
    # seconds: the engine would plan again, so a shorter trial of its methods is not worth making
    shortest_trial = 0.1
    # inequalities for each dimension: past it the other methods have little hope, and the times grow
    crowded_facets = 5
    most_crowding = 50  # factor by which they grow at most: a plan may fail too
    # entries: past it, looking for an integer point first costs more than it tends to save
    integer_check_entries = 100_000
    rows_between_ticks = 256  # points: the caller's own loop may be slow, and limits must still be seen
    # seconds: without a bound that a conflict's search has dropped, a product may never be decided
    open_question_seconds = 2.0
    open_question_factor = 20  # times what the whole model took, if that is more
    listing_for_minimal = 0.005  # seconds of work: about what the engine takes for a few cases


tuning = Tuning()
