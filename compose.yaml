# All of central QA in one container, on PostgreSQL. Run k8s/make-secrets secrets first.
services:
  isolume:
    build: .
    image: isolume:0.3.0
    command:
      - serve
      - --bind=0.0.0.0
      - --http-port=8443
      - --metrics-port=9090
      - --dicom-port=11112
      - --dicom-allow=*
      - --database=jdbc:postgresql://postgres:5432/isolume
      - --tls-certificate=/run/secrets/certificate
      - --tls-key=/run/secrets/key
    env_file: secrets/compose.env
    # The zone of the times in presentation states that name no offset.
    environment: {TZ: "${TZ:-UTC}"}
    secrets: [certificate, key]
    # Before opening these to the network, name the callers in --dicom-allow.
    ports: ["127.0.0.1:8443:8443", "127.0.0.1:50051:50051", "127.0.0.1:11112:11112"]
    healthcheck:
      # With bash alone, since the image need not have curl.
      test: [CMD, bash, -c, 'exec 3<>/dev/tcp/127.0.0.1/9090 && printf "GET /ready HTTP/1.0\r\n\r\n" >&3 && grep -q "^HTTP/1.. 200" <&3']
      interval: 10s
      timeout: 3s
      start_period: 5m
    read_only: true
    cap_drop: [ALL]
    tmpfs: ["/tmp:exec"]
    volumes: ["isolume:/var/lib/isolume"]
    restart: unless-stopped
    stop_grace_period: 60s
    depends_on:
      postgres: {condition: service_healthy}
  postgres:
    image: postgres:15
    environment: {POSTGRES_USER: isolume, POSTGRES_PASSWORD_FILE: /run/secrets/database-password}
    secrets: [database-password]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, isolume]
      interval: 2s
      retries: 60
    volumes: ["postgres:/var/lib/postgresql/data"]
    restart: unless-stopped
secrets:
  certificate: {file: secrets/gateway.crt}
  key: {file: secrets/gateway.key}
  database-password: {file: secrets/database-password}
volumes:
  isolume:
  postgres:
