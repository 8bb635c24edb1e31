"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    quiet_seconds = 1.0  # seconds before the progress line shows: a short run then never loads or draws it
    connect_seconds = 10  # seconds to wait for a Dask scheduler: a wrong address must not hang the command
    least_connect_seconds = 0.5  # seconds waited even at the time limit: a scheduler needs some to answer


tuning = Tuning()
