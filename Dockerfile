FROM python:3.13-slim

WORKDIR /src
COPY pyproject.toml README.md LICENSE ./
COPY backend backend
COPY frontend frontend
RUN pip install --no-cache-dir . \
    && useradd --uid 10001 --create-home greedyscope \
    && install --directory --owner greedyscope /data

USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import urllib.request as u; u.build_opener(u.ProxyHandler({})).open('http://127.0.0.1:8000/healthz')"]
CMD ["greedyscope", "serve", "--host", "0.0.0.0", "--port", "8000", "--data", "/data"]
