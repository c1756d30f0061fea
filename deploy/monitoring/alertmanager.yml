# Give each receiver its pager, chat or mail. Until then, incidents show only on Alertmanager's page.
route:
  receiver: ward
  # Every call of an incident is a message of its own, and is sent at once.
  group_by: ["..."]
  group_wait: 0s
  group_interval: 5s
  repeat_interval: 1h
  routes:
    - receiver: operators
      matchers: ['source != "latido"']
    - receiver: operators
      matchers: ['alertname = "NOT_MONITORING"']
      continue: true
    - receiver: charge-nurse
      matchers: ['priority = "HIGH"', 'call != "1"']
      continue: true
    - receiver: ward

receivers:
  - name: ward
  - name: charge-nurse
  - name: operators
