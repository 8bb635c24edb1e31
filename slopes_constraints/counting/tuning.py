"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    # of a step that cannot pause: the rivals get so much first, in case they are quick
    share_of_rivals = 0.25
    notices = 8  # steps in which they get it: one may end after the first
    quick_work = 0.002  # seconds: a shorter count is not worth another plan of its table, nor threads
    most_entries = 2**26  # entries of a table: its copies then take some gigabytes
    work_of_a_pass = 8e-6  # seconds: NumPy's calls for one shift of a table
    work_of_an_entry = 1.5e-9  # seconds: to add one entry
    work_of_a_long_entry = 3e-8  # seconds: the same on Python integers
    work_of_a_term = 4e-6  # seconds: to plan for one term
    entries_between_ticks = 2**19  # entries: NumPy cannot be stopped within one sum
    most_variables = 1000  # variables: Barvinok's method needs a dense lattice first
    work_of_a_plain_entry = 2e-6  # seconds: one entry of its tableau on Python integers
    sampled_vertices = 6  # vertices: a path down the cones of each gives the order of their number
    work_of_a_cone = 1e-4  # seconds: one cone on Python integers
    work_of_a_product = 1e-6  # seconds: one product in its series
    # classes: with three generators, a Gröbner basis costs as much as a table of so many
    classes_at_three = 10_000
    growth = 5  # factor: and with each further one about so many times as much
    most_classes = 2**28  # classes: their table takes two gigabytes
    block_of_classes = 2**15  # classes that are updated between two ticks
    # seconds for each class and generator: the Gröbner basis gets so much first
    trial_seconds_of_a_class = 5e-8
    few_steps = 8  # steps: a longer run of one reduction is worth jumping to its end


tuning = Tuning()
