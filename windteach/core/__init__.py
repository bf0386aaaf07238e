"""What a formula is. `Formula` and `Derivation` are public; the modules of this package are private."""

from windteach.core.derivation import Derivation
from windteach.core.formula import Formula

__all__ = ["Derivation", "Formula"]
