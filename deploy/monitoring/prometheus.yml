# Merge into Prometheus's configuration. The rules expect the job's name.
rule_files:
  - patina.rules.yml

scrape_configs:
  - job_name: patina
    # grafana.json gives this as the "interval" of its rate panels. If you lengthen one, lengthen both.
    scrape_interval: 1m
    static_configs:
      - targets: ["127.0.0.1:9473"]
