# For the Flink Kubernetes Operator 1.15. Change the image, the bucket and the brokers, and create
# the Secret latido-kafka with the keys user and password.
apiVersion: v1
kind: ConfigMap
metadata:
  name: latido-settings
data:
  latido.yaml: |
    kafka:
      bootstrap-servers: kafka:9093
      partitions: 24
      replication-factor: 3
      properties:
        security.protocol: SASL_SSL
        sasl.mechanism: SCRAM-SHA-512
        sasl.jaas.config: >-
          org.apache.kafka.common.security.scram.ScramLoginModule required
          username="${dir:/etc/latido-kafka:user}" password="${dir:/etc/latido-kafka:password}";
---
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: latido
spec:
  image: latido:0.1.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    high-availability.type: kubernetes
    high-availability.storageDir: s3://latido-state/ha
    execution.checkpointing.dir: s3://latido-state/checkpoints
    execution.checkpointing.savepoint-dir: s3://latido-state/savepoints
    execution.checkpointing.interval: 10s
    state.backend.type: hashmap
    taskmanager.numberOfTaskSlots: "2"
    taskmanager.memory.managed.size: 0m
    web.submit.enable: "false"
    env.java.opts.all: --add-opens=java.base/java.util=ALL-UNNAMED --add-opens=java.base/java.lang=ALL-UNNAMED
    env.java.opts.taskmanager: --add-modules=jdk.incubator.vector -XX:+UseParallelGC -XX:MaxInlineLevel=6 -XX:InlineSmallCode=1000 -XX:FreqInlineSize=150
    metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prometheus.port: "9249"
  jobManager:
    replicas: 2
    resource:
      cpu: 1
      memory: 2048m
  taskManager:
    resource:
      cpu: 2
      memory: 6144m
  job:
    jarURI: local:///opt/flink/usrlib/latido-job.jar
    entryClass: dev.latido.pipeline.ClusterMain
    args: [--config, /etc/latido/latido.yaml]
    parallelism: 4
    state: running
    upgradeMode: savepoint
  podTemplate:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9249"
    spec:
      containers:
        - name: flink-main-container
          env:
            - name: ENABLE_BUILT_IN_PLUGINS
              value: flink-s3-fs-presto-2.2.1.jar
          ports:
            - name: metrics
              containerPort: 9249
          volumeMounts:
            - name: settings
              mountPath: /etc/latido
              readOnly: true
            - name: kafka-secret
              mountPath: /etc/latido-kafka
              readOnly: true
      volumes:
        - name: settings
          configMap:
            name: latido-settings
        - name: kafka-secret
          secret:
            secretName: latido-kafka
---
# Change the address of Alertmanager. deploy/monitoring/alertmanager.yml has routes for it.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: latido-notify
spec:
  replicas: 1
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app: latido-notify
  template:
    metadata:
      labels:
        app: latido-notify
    spec:
      containers:
        - name: notify
          image: latido-cli:0.1.0
          args: [notify, --config, /etc/latido/latido.yaml, --alertmanager, "http://alertmanager:9093"]
          volumeMounts:
            - name: settings
              mountPath: /etc/latido
              readOnly: true
            - name: kafka-secret
              mountPath: /etc/latido-kafka
              readOnly: true
      volumes:
        - name: settings
          configMap:
            name: latido-settings
        - name: kafka-secret
          secret:
            secretName: latido-kafka
