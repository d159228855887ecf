# Redis and four workers on one machine. From this folder:
#
#   SEINE_REDIS_PASSWORD=... SEEDS='https://example.com https://example.org' docker compose up --build
#
# The workers' folders appear under ./crawls. docs/operations.md says what the settings are for.
services:
  redis:
    image: redis:7
    command: >-
      redis-server --requirepass "${SEINE_REDIS_PASSWORD:?choose a password}" --appendonly yes --maxmemory-policy noeviction
    environment:
      REDISCLI_AUTH: ${SEINE_REDIS_PASSWORD}
    healthcheck:
      test: redis-cli ping | grep -q PONG
      interval: 2s
    restart: unless-stopped
    volumes:
      - redis:/data

  worker:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    # Each container has a host name of its own, which gives it a folder of its own.
    entrypoint: [sh, -c]
    command: ['exec seine crawl $$SEEDS --redis redis:6379 --name "$$NAME" --metrics 0.0.0.0:9464 -o "/crawls/$$(hostname)"']
    environment:
      NAME: ${NAME:-crawl}
      SEEDS: ${SEEDS:-}
      SEINE_REDIS_PASSWORD: ${SEINE_REDIS_PASSWORD}
    depends_on:
      redis:
        condition: service_healthy
    deploy:
      replicas: 4
    volumes:
      - ./crawls:/crawls

volumes:
  redis:
