"""The work behind each route. It runs in a worker process, and knows nothing of FastAPI."""
