"""From AX = 0 to its Hilbert basis. Internal: the package exports the public names."""

from .assemble import BasisPart as BasisPart, assemble_basis as assemble_basis
from .choice import (
    Choice as Choice,
    choose as choose,
    has_many_facets as has_many_facets,
    patience as patience,
)
from .completion.survey import cheap_rays as cheap_rays
from .dominance import minimal_rows as minimal_rows
from .graver import (
    graver_basis as graver_basis,
    graver_of_kernel as graver_of_kernel,
    graver_of_lattice as graver_of_lattice,
)
from .methods import METHODS as METHODS, check_method as check_method
from .presolve import (
    Block as Block,
    Presolved as Presolved,
    independent_blocks as independent_blocks,
    presolve_system as presolve_system,
)
from .solve import (
    explain as explain,
    solve_planned as solve_planned,
    solve_sparse as solve_sparse,
    solve_system as solve_system,
)
from .triangulation.cone import LatticeCone as LatticeCone, cone_of_block as cone_of_block
from .triangulation.plan import (
    TriangulationPlan as TriangulationPlan,
    plan_on_rays as plan_on_rays,
    plan_triangulation as plan_triangulation,
    rays_from_generators as rays_from_generators,
    rays_of_cone as rays_of_cone,
)
from .triangulation.run import plan_without_deadline as plan_without_deadline

__all__: list[str] = []
