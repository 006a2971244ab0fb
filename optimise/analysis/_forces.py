"""The forces in the elements, as the checks take them."""

from dataclasses import dataclass

from optimise._arrays import Floats
from optimise.analysis._situations import Situations
from optimise.analysis._spectrum import Spread


@dataclass(frozen=True)
class Forces:
    """Basic forces (6, elements, designs, situations): N, T, My and Mz at start and end.

    ``weight`` (elements, designs) is the elements' own. In an earthquake ``basic`` is the gravity
    part and ``spread`` the rest. To second order, the moment at xi along an element grows by
    xi (1 - xi) (a + b (1 - 2 xi)), with a and b in ``bow`` (2, planes, elements, designs,
    situations), and the tilted axial forces ask ``overturning`` of every nodal freedom.
    """

    situations: Situations
    basic: Floats
    weight: Floats
    spread: Spread | None = None
    bow: Floats | None = None
    overturning: Floats | None = None
