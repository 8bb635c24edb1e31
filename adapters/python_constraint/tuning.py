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
    few_dictionaries = 250  # solutions: for fewer, sharing their keys costs more than it saves
    most_walked_variables = 64  # in a group: with more, the search's choice of variables mostly pays
    most_walked_different = 8  # variables of an all-different: the walk tests each pair of them
    few_calls = 1000  # assignments: asking a function about them all costs less than tracing it
    few_evaluations = 20_000  # assignments: so it is for a formula
    most_walked_pairs = 100_000  # assignments of a linear pair: asking about them all takes some 10 ms
    first_walk_work = 50_000  # nanoseconds: a walk that is hopeless should soon be judged
    most_walk_work = 2_000_000  # nanoseconds between two judgements: a solution in hand waits so long
    search_work_per_rule = 40_000  # nanoseconds: to post it
    search_work_per_string = 150_000  # nanoseconds more: to compile and trace it
    search_work_per_solution = 1000  # nanoseconds: to find, decode and check it
    search_work_per_test = 150  # nanoseconds: to call a function
    trial_share = 0.1  # of the search's setup: a walk gets so much before its progress counts
    shortest_barren_walk = 500_000  # nanoseconds: before that, nothing can be foreseen
    longest_barren_walk = 1e11  # nanoseconds foreseen: with no solution yet, its order is likely a bad one
    walk_patience = 4  # times the search's least work: it mostly does more, where no bounds prune
    narrow_domain = 32  # values: domains of so few are soon listed, if they have few solutions
    few_solutions = 2000  # solutions: so few
    split_intervals = 8  # intervals: a domain of so many is split into cases, and one with more is only asked
    climb_steps = 20_000  # points: a longer climb meets mostly refusals, and listing is then faster


tuning = Tuning()
