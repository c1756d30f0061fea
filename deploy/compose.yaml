# One broker, a Flink application cluster, Prometheus and Alertmanager, for trying on one machine.
# After mvn package: docker compose -f deploy/compose.yaml up --build

x-flink: &flink
  image: latido:0.1.0
  environment:
    # The image's entrypoint removes every space from a value (FLINK-38587), so each has one word.
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      taskmanager.numberOfTaskSlots: 2
      taskmanager.memory.process.size: 3g
      taskmanager.memory.managed.size: 0m
      parallelism.default: 2
      web.submit.enable: false
      execution.checkpointing.dir: file:///flink-data/checkpoints
      execution.checkpointing.savepoint-dir: file:///flink-data/savepoints
      env.java.opts.taskmanager: --add-modules=jdk.incubator.vector
      env.java.default-opts.taskmanager: -XX:+UseParallelGC
      metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
      metrics.reporter.prometheus.port: 9249
  volumes:
    - flink-data:/flink-data
    - ./latido.yaml:/etc/latido/latido.yaml:ro

services:
  kafka:
    image: apache/kafka:4.2.0
    ports:
      - 127.0.0.1:9092:9092
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,CLUSTER://:19092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,CLUSTER://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,CLUSTER:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: CLUSTER
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_TRANSACTION_MAX_TIMEOUT_MS: 86400000
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes:
      - kafka-data:/var/lib/kafka/data
    healthcheck:
      test: /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092 --list
      interval: 10s
      retries: 12

  jobmanager:
    <<: *flink
    build:
      context: ../job/pipeline/target
      dockerfile: ../../../deploy/Dockerfile
    # It resumes from its newest checkpoint, unless LATIDO_RESUME="--fromSavepoint PATH" names another.
    restart: unless-stopped
    command: >-
      standalone-job --job-classname dev.latido.pipeline.ClusterMain ${LATIDO_RESUME:-}
      --config /etc/latido/latido.yaml --resume-from file:///flink-data/checkpoints
    ports:
      - 127.0.0.1:8081:8081
    depends_on:
      kafka:
        condition: service_healthy

  taskmanager:
    <<: *flink
    pull_policy: never
    command: taskmanager
    restart: unless-stopped
    depends_on:
      - jobmanager

  # It ends while the job has yet to create the topics, and is started again.
  notify:
    image: latido-cli:0.1.0
    build:
      context: ../job/cli/target
      dockerfile: ../../../deploy/Dockerfile.cli
    command: notify --config /etc/latido/latido.yaml --alertmanager http://alertmanager:9093
    restart: unless-stopped
    volumes:
      - ./latido.yaml:/etc/latido/latido.yaml:ro
    depends_on:
      - jobmanager
      - alertmanager

  alertmanager:
    image: prom/alertmanager:v0.25.0
    ports:
      - 127.0.0.1:9093:9093
    volumes:
      - ./monitoring/alertmanager.yml:/etc/alertmanager/alertmanager.yml:ro

  prometheus:
    image: prom/prometheus:v3.5.0
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./monitoring:/etc/prometheus:ro

volumes:
  kafka-data:
  flink-data:
