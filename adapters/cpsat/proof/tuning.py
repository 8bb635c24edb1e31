"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    first_turn = 0.03  # seconds: most proofs end so soon, and need no threads
    turn_here = 0.1  # seconds: progress is reported between turns
    turn_on_an_executor = 0.5  # seconds: a task repays its round trip
    tasks_of_a_worker = 2  # tasks: one waits while another runs, and each carries all the claimed rows
    compared_rows = 8192  # rows in one bit mask: there is a mask for every row
    most_ray_work = 3 * 10**9  # comparisons of supports: past it, a looser box costs less than the rays
    compared_supports = 2**20  # words that are compared between two ticks
    # seconds: a box that takes longer is halved, which also keeps limits and Ctrl-C prompt
    seconds_of_a_box = 0.3
    # rows: a box with so few is first tried whole, with a clause for each row below its top
    few_rows_inside = 48
    most_clauses = 1000  # clauses of such a try: more take longer to write than splitting does
    seconds_with_clauses = 0.1  # seconds of such a try: it is quick or hopeless
    few_values = 50  # values of a coordinate: the linear relaxation repays its cost only on more


tuning = Tuning()
