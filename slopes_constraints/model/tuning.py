"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    multiplied_options = 8  # options from one alternative: rows propagate well, but each != doubles them


tuning = Tuning()
