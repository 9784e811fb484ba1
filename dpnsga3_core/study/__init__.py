"""Many runs and what they show: measures, the runner, statistics, and the stored study."""
