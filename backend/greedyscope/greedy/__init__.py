"""Algorithm 1, its greedoid, oracles and selectors. Nothing here knows of HTTP or files."""
