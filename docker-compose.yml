# PostgreSQL, a supervisor on 127.0.0.1:8080, and five agents as the overlay "mesh".
# After "docker compose up -d --build", "docker compose run --rm tour" shows a live plan and an intent.

x-agent: &agent
  image: reweave
  # The launcher picks the small agent and its JVM flags.
  entrypoint: ["reweave", "node", "/data"]
  logging:
    driver: local
    options: {max-size: 10m, max-file: "5"}
  networks: [overlay]
  restart: unless-stopped
  depends_on:
    init:
      condition: service_completed_successfully

services:
  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: reweave
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-}
    # Makes a password unless one is given, and sets it on an existing database too.
    command:
      - sh
      - -ec
      - |
        file=/secret/spring.datasource.password
        [ -s $$file ] || head -c 24 /dev/urandom | base64 >$$file
        export POSTGRES_PASSWORD="$${POSTGRES_PASSWORD:-$$(cat $$file)}"
        printf %s "$$POSTGRES_PASSWORD" >$$file
        chown -R 10001 /secret && chmod 700 /secret
        (
          until pg_isready -qh 127.0.0.1 -U reweave; do sleep 1; done
          echo "ALTER ROLE reweave PASSWORD :'new'" | psql -qU reweave -v new="$$POSTGRES_PASSWORD"
        ) &
        PATH=$$PATH:/ exec docker-entrypoint.sh postgres
    volumes: ["postgres:/var/lib/postgresql/data", "secret:/secret"]
    networks: [storage]
    restart: unless-stopped
    healthcheck:
      test: PGPASSWORD=$$(cat /secret/spring.datasource.password) psql -h postgres -U reweave -c ''
      interval: 2s
      retries: 60

  supervisor:
    build: .
    image: reweave
    hostname: supervisor
    environment:
      REWEAVE_TOKEN: ${REWEAVE_TOKEN:-}
      REWEAVE_READ_TOKEN: ${REWEAVE_READ_TOKEN:-}
      SPRING_DATASOURCE_URL: jdbc:postgresql://postgres/reweave
      SPRING_DATASOURCE_USERNAME: reweave
      SPRING_CONFIG_IMPORT: configtree:/secret/
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["supervisor:/data", "secret:/secret:ro"]
    networks: [overlay, storage]
    restart: unless-stopped
    depends_on:
      postgres:
        condition: service_healthy

  # Stands in for the nodes' operators: it makes their keys on the first start, and ends.
  init:
    image: reweave
    user: root
    environment:
      REWEAVE_TOKEN: ${REWEAVE_TOKEN:-}
    entrypoint:
      - sh
      - -ec
      - |
        export REWEAVE_TOKEN="$${REWEAVE_TOKEN:-$$(cat /data/token)}"
        printf 'n1 n2\nn2 n3\nn3 n4\nn4 n5\n' | reweave init /dev/stdin \
          --name mesh --out /nodes --supervisor "$$(cat /data/https-address)" --address 'http://{node}:9100'
        chown -R reweave:reweave /nodes
    volumes: ["supervisor:/data:ro", "n1:/nodes/n1", "n2:/nodes/n2", "n3:/nodes/n3", "n4:/nodes/n4", "n5:/nodes/n5"]
    networks: [overlay]
    depends_on:
      supervisor:
        condition: service_healthy

  # Stands in for the overlay's operator. It runs only when it is asked for.
  tour:
    image: reweave
    profiles: [tour]
    environment:
      REWEAVE_TOKEN: ${REWEAVE_TOKEN:-}
    entrypoint:
      - sh
      - -ec
      - |
        export REWEAVE_TOKEN="$${REWEAVE_TOKEN:-$$(cat /data/token)}"
        export REWEAVE_SUPERVISOR="$$(cat /data/https-address)"
        unset JDK_JAVA_OPTIONS
        reweave intent clear mesh >/dev/null 2>&1 || true
        reweave apply mesh star --yes --steps-per-second 2
        reweave intent set mesh ring --grace-seconds 10 --wait
        reweave status mesh
    volumes: ["supervisor:/data:ro"]
    networks: [overlay]

  n1: {<<: *agent, volumes: ["n1:/data"]}
  n2: {<<: *agent, volumes: ["n2:/data"]}
  n3: {<<: *agent, volumes: ["n3:/data"]}
  n4: {<<: *agent, volumes: ["n4:/data"]}
  n5: {<<: *agent, volumes: ["n5:/data"]}

networks:
  overlay: {}
  storage: {internal: true}

volumes: {postgres: {}, secret: {}, supervisor: {}, n1: {}, n2: {}, n3: {}, n4: {}, n5: {}}
