"""The website's tests build the whole site, so they run only when named: `pytest tests/website`."""

collect_ignore = ["website"]
