"""The HTTP side: routes check a request, and a worker process answers it."""
