# About the job's health. Alerts about patients are on the alerts topic.
groups:
  - name: latido
    rules:
      - alert: LatidoDown
        expr: absent(flink_taskmanager_job_task_operator_latido_delayMillis)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The job is not running, so no patient is monitored.
      - alert: LatidoBehind
        expr: max(flink_taskmanager_job_task_operator_latido_delayMillis) > 10000
        for: 15s
        labels: {severity: critical}
        annotations:
          summary: Alerts are over 10 s late. The job lacks cores, or cannot reach Kafka.
      - alert: LatidoPartlyBlind
        expr: max(flink_taskmanager_job_task_operator_latido_unreachablePartitions) > 0
        for: 15s
        labels: {severity: critical}
        annotations:
          summary: An input partition is offline or behind an open transaction, so its patients are not monitored.
      - alert: LatidoAlertsUnsent
        expr: max(flink_taskmanager_job_task_operator_latido_unsentAlertsMillis) > 10000
        labels: {severity: critical}
        annotations:
          summary: Kafka has not taken an alert for 10 s. A partition of the alerts topic may be offline.
      - alert: LatidoResultsHeld
        expr: min_over_time(flink_taskmanager_job_task_operator_latido_heldResultBytes[30s]) > 0
        labels: {severity: warning}
        annotations:
          summary: Results wait in memory for Kafka. Alerts stop if that lasts.
      - alert: LatidoInputLost
        expr: >-
          sum(flink_taskmanager_job_task_operator_latido_lostRecords)
          - (sum(flink_taskmanager_job_task_operator_latido_lostRecords offset 1h) or vector(0)) > 0
        labels: {severity: critical}
        annotations:
          summary: Input was deleted by its retention before the job had read it.
      - alert: LatidoNotCheckpointing
        expr: sum(changes(flink_jobmanager_job_numberOfCompletedCheckpoints[5m])) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No checkpoint has completed for 5 minutes, so no results are committed.
      - alert: LatidoRestarting
        expr: sum(increase(flink_jobmanager_job_numRestarts[15m])) > 2
        labels: {severity: warning}
        annotations:
          summary: The job keeps restarting.
      - alert: LatidoRejecting
        expr: >-
          sum by (reason) (rate(flink_taskmanager_job_task_operator_latido_reason_rejected[5m]))
          > 0.01 * scalar(sum(rate(flink_taskmanager_job_task_operator_latido_topic_records[5m])))
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over 1% of the records are rejected as {{ $labels.reason }}.
      - alert: LatidoAnalysisFailing
        expr: >-
          sum(increase(
          flink_taskmanager_job_task_operator_latido_reason_rejected{reason="ANALYSIS_FAILED"}[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A patient's analysis failed and started afresh. See the TaskManager's log.
      - alert: LatidoLosingSignal
        expr: >-
          sum(rate(flink_taskmanager_job_task_operator_latido_gaps[5m]))
          > 0.01 * sum(rate(flink_taskmanager_job_task_operator_latido_topic_records[5m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Over 1% of the chunks follow a gap.
      - alert: LatidoPatientsGone
        expr: >-
          sum(flink_taskmanager_job_task_operator_latido_activePatients)
          < 0.8 * sum(flink_taskmanager_job_task_operator_latido_activePatients offset 10m)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: A fifth of the patients have stopped sending within 10 minutes.
