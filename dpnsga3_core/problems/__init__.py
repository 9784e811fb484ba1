"""What is to be solved: `Problem`, the paper's 13 benchmarks, and two engineering examples."""

from .benchmarks import PROBLEMS, Benchmark, get_problem
from .problem import Problem

__all__ = ["PROBLEMS", "Benchmark", "Problem", "get_problem"]
