"""`python -m dpnsga3_core` is the `dpnsga3` command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
