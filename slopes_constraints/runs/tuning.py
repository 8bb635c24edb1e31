"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    poll_seconds = 0.004  # seconds between checks, and of a rival's turn: a stop seems instant, and is cheap
    progress_seconds = 0.1  # seconds between reports of progress: ten a second, as documented
    large_bytes = 2**26  # bytes: below this, a run is not what exhausts a machine
    look_bytes = 2**24  # bytes of growth after which a run looks ahead: a smaller one needs no warning
    look_seconds = 2.0  # seconds after which it does so anyway: a look is then a small share of the run
    shortest_look = 0.04  # seconds: enough to count the simple sets that run out of memory soonest
    share_of_looking = 0.02  # of the time so far: looks that find nothing stay within the noise
    salvaged_entries = 2**18  # entries of a result kept after a memory limit: the error may be held for long
    most_threads = 256  # threads: a mistyped number must not exhaust the system's
    local_work = 0.04  # seconds: work that ends so soon does not repay a thread, nor sending it anywhere
    least_share = 1 / 6  # of its turns, for a contender that expects to lose: a guess may be wrong
    first_turn = 1e-4  # seconds of work: turns start short, as a first point or a rival may come at once
    longest_turn = 3e-3  # seconds of work: ticks come between turns
    tasks_of_a_worker = 4  # tasks: several even out their lengths, and last while the caller is busy
    wait_seconds = 0.02  # seconds in one wait for tasks, between two ticks: shorter ones cost the caller
    ask_seconds = 0.2  # seconds between a task's asking whether it is still wanted: each is a round trip
    grace_seconds = 1.0  # seconds that a task outlives its deadline: the caller then reports the limit


# The folders above have a `tuning` of their own, and know this one by its second name.
tuning = run_tuning = Tuning()
