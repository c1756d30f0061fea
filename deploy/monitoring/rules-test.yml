# promtool test rules deploy/monitoring/rules-test.yml
rule_files: [rules.yml]
tests:
  - interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_latido_delayMillis
        values: 600x10 40000x10
      - series: flink_taskmanager_job_task_operator_latido_topic_records{topic="ecg"}
        values: 0+6000x30
      - series: flink_taskmanager_job_task_operator_latido_reason_rejected{reason="WRONG_RATE"}
        values: 0+120x30
      - series: flink_taskmanager_job_task_operator_latido_reason_rejected{reason="TOO_LATE"}
        values: 0+6x30
    alert_rule_test:
      - {eval_time: 9m, alertname: LatidoBehind, exp_alerts: []}
      - {eval_time: 9m, alertname: LatidoDown, exp_alerts: []}
      - eval_time: 14m
        alertname: LatidoBehind
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Alerts are over 10 s late. The job lacks cores, or cannot reach Kafka.
      - eval_time: 14m
        alertname: LatidoRejecting
        exp_alerts:
          - exp_labels: {severity: warning, reason: WRONG_RATE}
            exp_annotations:
              summary: Over 1% of the records are rejected as WRONG_RATE.
      - eval_time: 30m
        alertname: LatidoDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: The job is not running, so no patient is monitored.
  # Straight after a restart, each series begins with the fault already in it.
  - interval: 15s
    input_series:
      - series: flink_taskmanager_job_task_operator_latido_delayMillis
        values: 11000+15000x4
      - series: flink_taskmanager_job_task_operator_latido_unreachablePartitions
        values: 1x4
      - series: flink_taskmanager_job_task_operator_latido_unsentAlertsMillis
        values: 11000+15000x4
      - series: flink_taskmanager_job_task_operator_latido_heldResultBytes
        values: 9000x4
      - series: flink_taskmanager_job_task_operator_latido_lostRecords
        values: 70x4
    alert_rule_test:
      - eval_time: 1m
        alertname: LatidoBehind
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Alerts are over 10 s late. The job lacks cores, or cannot reach Kafka.
      - eval_time: 1m
        alertname: LatidoPartlyBlind
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: An input partition is offline or behind an open transaction, so its patients are not monitored.
      - eval_time: 1m
        alertname: LatidoAlertsUnsent
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Kafka has not taken an alert for 10 s. A partition of the alerts topic may be offline.
      - eval_time: 1m
        alertname: LatidoResultsHeld
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Results wait in memory for Kafka. Alerts stop if that lasts.
      - eval_time: 1m
        alertname: LatidoInputLost
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Input was deleted by its retention before the job had read it.
