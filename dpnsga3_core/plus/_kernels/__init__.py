"""The loops of Plus that were tuned for speed. A reader of the ideas can skip them."""
