"""The public names: these, and the `__all__` of each module that is starred."""

from .core.control import settings as settings
from .core.errors import DeclinedError as DeclinedError
from .core.errors import DoesNotExistError as DoesNotExistError
from .core.errors import InconsistentError as InconsistentError
from .core.errors import InputError as InputError
from .core.errors import LimitError as LimitError
from .core.errors import OresmithError as OresmithError
from .core.errors import OresmithWarning as OresmithWarning
from .core.errors import UnableError as UnableError
from .core.matrix import OreMatrix as OreMatrix
from .core.polynomial import OrePolynomial as OrePolynomial
from .core.ring import OreRing as OreRing
from .core.system import System as System
from .jobs.factoring import *  # noqa: F403
from .jobs.interchange import *  # noqa: F403
from .jobs.modules import *  # noqa: F403
from .jobs.normal_forms import *  # noqa: F403
from .jobs.operators import *  # noqa: F403
from .jobs.scalar import *  # noqa: F403
from .jobs.solutions import *  # noqa: F403
from .jobs.uncoupling import *  # noqa: F403
from .problems import *  # noqa: F403
from .writing.formats import render as render
