"""CP-SAT's place in a race. The other files here import OR-Tools, and so are loaded on first use."""

from .contender import (
    CP_SAT as CP_SAT,
    CP_SAT_ADVICE as CP_SAT_ADVICE,
    cp_sat_contender as cp_sat_contender,
    misses_cp_sat as misses_cp_sat,
)
