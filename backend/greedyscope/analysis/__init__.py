"""Questions about a run or a network, beyond what the run itself tells."""
