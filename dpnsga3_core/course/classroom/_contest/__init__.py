"""`dpnsga3 contest`, which runs students' algorithms and ranks them. Start at `command.py`."""

NOT_A_SANDBOX = (
    "This command runs students' code with your permissions. It is not a sandbox: use a container "
    "or a spare account."
)
