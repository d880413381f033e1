services:
  greedyscope:
    build: .
    init: true
    restart: unless-stopped
    ports:
      # This machine only. docs/deployment.md shows how to let a class in.
      - "127.0.0.1:8000:8000"
    volumes:
      - data:/data

volumes:
  data:
