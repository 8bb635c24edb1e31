"""The numbers that change only speed or a guess, each with its unit and its reason."""


class Tuning:
    block_entries = 100_000  # entries formatted at once: the calls are then cheap, and the text small
    remembered_cells = 10_000  # distinct cells whose number is kept: a repeated one is parsed only once
    encoding_bytes = 200  # bytes searched for the zeros of UTF-16: they show from the first characters on
    sniffed_characters = 100_000  # characters searched for a table's cells: a long file costs no more
    title_lines = 20  # lines split off in search of a title: it stands at the top, so the rest stays whole
    separator_lines = 5  # last lines searched for the separator: the very last may be a footnote
    first_year = 1900  # a year: a first row that counts up from it or later may be a header of years


tuning = Tuning()
