"""The public Python surface: `evaluate`, `Refusal` and `__version__`. Everything else may change."""

from methods.refusal import Refusal
from metrology.cases.folder import evaluate
from metrology.version import VERSION as __version__

__all__ = ["Refusal", "__version__", "evaluate"]
