"""Another library's constraint, which can only be called. Only a listing on one thread can take it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NoReturn

from ...errors import ModelError
from ..constraints import Literals
from .base import SideCondition
from .network import Network, Propagator
from .sums import Box


@dataclass(frozen=True, slots=True, eq=False)
class Opaque(SideCondition):
    """`test` gets the value of each variable of `scope`, or what its entry in `decoders` maps that to.

    One that `is_partial` is called earlier too, with `UNASSIGNED` for some. A test that raises rules nothing
    out, since another constraint may be its guard. Its `number` is then put in `raised`, and the caller must
    ask again.
    """

    scope: tuple[int, ...]
    test: Callable[..., object]
    decoders: tuple[dict[int, object] | None, ...]
    is_partial: bool
    raised: set[int]
    number: int
    when: Literals = ()

    UNASSIGNED: ClassVar[object] = object()

    def own_positions(self) -> Iterable[int]:
        return self.scope

    def on_places(self, places: Mapping[int, int]) -> Opaque:
        return replace(self, scope=tuple(places[j] for j in self.scope))

    def is_met(self, point: Sequence[int]) -> bool:
        pairs = zip(self.scope, self.decoders, strict=True)
        try:
            values = [point[j] if decoder is None else decoder[point[j]] for j, decoder in pairs]
        except KeyError:
            return False
        try:
            return bool(self.test(*values))
        except Exception:
            self.raised.add(self.number)
            return True

    def own_cases(self, box: Box) -> NoReturn:
        raise ModelError("a constraint that can only be called has no linear cases")

    def own_text(self, names: Sequence[str]) -> NoReturn:
        raise ModelError("a constraint that can only be called has no text")

    def post(self, network: Network) -> None:
        network.propagators.append(
            Propagator("opaque", tuple((j, 0) for j in self.scope), (), self.when, self)
        )
