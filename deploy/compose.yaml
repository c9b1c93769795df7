# Three members on one machine. Untested: it has not run under Docker. See docs/installing.md.
name: swarmloc

x-settings: &settings
  SWARMLOC_TOKEN: ${SWARMLOC_TOKEN:?set it, as with openssl rand -hex 16}
  SWARMLOC_CLUSTER_PORT: "7355"
  SWARMLOC_CLUSTER_BIND: 0.0.0.0
  SWARMLOC_CLUSTER_CA: /certificates/ca.pem
  SWARMLOC_JOIN: a:7355,b:7355,c:7355

x-member: &member
  build: ..
  restart: unless-stopped
  stop_grace_period: 60s
  mem_limit: 1g
  depends_on:
    certificates:
      condition: service_completed_successfully

services:
  # Runs once. The authority's key is thrown away, since every member can read this volume.
  certificates:
    build: ..
    entrypoint: [sh, -ec]
    command:
      - test -f /certificates/c.key || swarmloc certificates --out /certificates a b c;
        rm -f /certificates/ca.key
    volumes: ["certificates:/certificates"]

  a:
    <<: *member
    environment:
      <<: *settings
      SWARMLOC_CLUSTER_ADVERTISE: a:7355
      SWARMLOC_CLUSTER_CERT: /certificates/a.pem
      SWARMLOC_CLUSTER_KEY: /certificates/a.key
    ports: ["127.0.0.1:8081:8080"]
    volumes: ["a:/data", "certificates:/certificates:ro"]

  b:
    <<: *member
    environment:
      <<: *settings
      SWARMLOC_CLUSTER_ADVERTISE: b:7355
      SWARMLOC_CLUSTER_CERT: /certificates/b.pem
      SWARMLOC_CLUSTER_KEY: /certificates/b.key
    ports: ["127.0.0.1:8082:8080"]
    volumes: ["b:/data", "certificates:/certificates:ro"]

  c:
    <<: *member
    environment:
      <<: *settings
      SWARMLOC_CLUSTER_ADVERTISE: c:7355
      SWARMLOC_CLUSTER_CERT: /certificates/c.pem
      SWARMLOC_CLUSTER_KEY: /certificates/c.key
    ports: ["127.0.0.1:8083:8080"]
    volumes: ["c:/data", "certificates:/certificates:ro"]

volumes:
  certificates:
  a:
  b:
  c:
