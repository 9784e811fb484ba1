"""Every exercise by name: its solution, inputs and usual mistakes. One file a lesson."""

from . import coevolution, design, epsilon, fronts, halley, measuring, niching, survival, violation

_LESSONS = (fronts, violation, epsilon, niching, halley, survival, coevolution, measuring, design)
EXERCISES = {name: each for lesson in _LESSONS for name, each in lesson.EXERCISES.items()}
