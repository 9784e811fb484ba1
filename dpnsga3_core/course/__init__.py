"""What the lessons import: plots, figures, explorers and exercises."""
