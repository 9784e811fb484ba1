"""The four algorithms that the paper compares with, built from `algorithm/`'s steps."""

from .ctaea import CTAEA
from .dcnsga3 import DCNSGA3
from .moead_2wa import MOEAD2WA
from .nsga3 import NSGA3

__all__ = ["CTAEA", "DCNSGA3", "MOEAD2WA", "NSGA3"]
