"""What a query asks for: a caller's files and dictionary folder, and the store of warm values."""

from .caller import Caller
from .images import Images
from .store import Store

__all__ = ["Caller", "Images", "Store"]
