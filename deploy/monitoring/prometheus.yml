global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - rules.yml

alerting:
  alertmanagers:
    - static_configs:
        - targets: [alertmanager:9093]

scrape_configs:
  - job_name: latido
    dns_sd_configs:
      - names: [jobmanager, taskmanager]
        type: A
        port: 9249
