"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    few_pairs = 150  # assignments: a pair of variables with so few costs less to ask about than to trace
    most_values = 20_000  # values that a function captures: each is inspected before every trace
    most_questions = 3000  # comparisons in one trace: a function can have exponentially many paths
    most_vague_paths = 6  # paths that say nothing linear: after so many, little is left to learn
    most_open_paths = 40  # accepting paths: the union of so many rules little out
    values_between_ticks = 256  # calls of the user's function: it may be slow
    first_block = 64  # points: the first solution should not wait for many to be checked
    largest_block = 4096  # points: larger blocks save no more calls
    narrow_domain = 32  # values: domains of so few are soon listed, if they have few solutions
    few_solutions = 2000  # solutions: so few
    split_intervals = 8  # intervals: a domain of so many is split into cases, and one with more is only asked
    climb_steps = 20_000  # points: a longer climb meets mostly refusals, and listing is then faster


tuning = Tuning()
