# The job's settings in compose.yaml. docs/settings.md lists them all.
kafka:
  bootstrap-servers: kafka:19092
  partitions: 4
