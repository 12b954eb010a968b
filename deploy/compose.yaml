# docs/deployment.md says how to start it. The proxy runs on the host, with nginx.conf.
name: metrology

x-metrology: &metrology
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://metrology:${SERVICES_PASSWORD:?letters and digits}@database/metrology
    CELERY_BROKER_URL: redis://:${SERVICES_PASSWORD}@broker:6379/0
    METROLOGY_URL: ${METROLOGY_URL:?such as https://lab.example}
    # What the host sends to a published port comes from the network's gateway.
    METROLOGY_PROXY: 172.30.57.1
  volumes:
    - data:/data
    - files:/files
    - backups:/backups
  depends_on:
    database: { condition: service_healthy }
    broker: { condition: service_started }

services:
  web-1:
    <<: *metrology
    command: serve --host 0.0.0.0
    ports: ["127.0.0.1:8001:8000"]

  web-2:
    <<: *metrology
    command: serve --host 0.0.0.0
    ports: ["127.0.0.1:8002:8000"]

  worker:
    <<: *metrology
    command: worker
    deploy: { replicas: 2 }

  # A computer at the bench must reach these two: set SERVICES_ADDRESS to the host's address on its network.
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: metrology
      POSTGRES_PASSWORD: ${SERVICES_PASSWORD}
    ports: ["${SERVICES_ADDRESS:-127.0.0.1}:5432:5432"]
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U metrology
      interval: 5s

  broker:
    image: redis:7.0
    restart: unless-stopped
    command: ["redis-server", "--save", "", "--requirepass", "${SERVICES_PASSWORD}"]
    ports: ["${SERVICES_ADDRESS:-127.0.0.1}:6379:6379"]

networks:
  default:
    ipam:
      config: [{ subnet: 172.30.57.0/24, gateway: 172.30.57.1 }]

volumes:
  backups:
  data:
  database:
  files:
