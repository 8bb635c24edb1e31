"""What the questions return."""

from .decomposition import Decomposition as Decomposition
from .display import ROLES as ROLES
from .optimum import IncompleteOptimum as IncompleteOptimum, Optimum as Optimum
from .point_list import PointList as PointList, PointStream as PointStream
from .solution_set import IncompleteSolutions as IncompleteSolutions, SolutionSet as SolutionSet
