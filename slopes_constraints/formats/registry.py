"""Every format in which a problem may come."""

from .four_ti_two import FOUR_TI_TWO
from .json.format import JSON
from .normaliz import NORMALIZ
from .tables import BARE_NUMBERS, CSV, OLD_WORKBOOK, WORKBOOK
from .text_files import TEXT

# Of two that recognise one text, the earlier has it. The last takes any.
FORMATS = (
    WORKBOOK,
    OLD_WORKBOOK,
    FOUR_TI_TWO,
    JSON,
    NORMALIZ,
    CSV,
    BARE_NUMBERS,
    TEXT,
)
# Those that a user can ask for. A signature needs no help.
FORMAT_NAMES = tuple(form.name for form in FORMATS if form.read and not form.signature)
