"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    # rules tried in turn, under a symbol or in a leaf of the index: sorting so few saves little
    few_rules = 4
    few_arguments = 8  # arguments from which repeats are dropped before a visit: that costs a dict
    most_remembered = 1_000_000  # normal forms, or comparisons, kept before all are dropped: it bounds memory
    visits_between_ticks = 32  # terms visited for a normal form: a visit is too short to pay for a tick
    # overlaps of two rules taken at once: a pair with many must not hold up the queue
    overlaps_of_a_turn = 64
    # lists of numbered variables kept: rules are renamed with the same few again and again
    kept_namings = 256


tuning = Tuning()
