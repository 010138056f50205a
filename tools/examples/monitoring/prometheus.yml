# Scrapes 'dreamdisk serve IMAGE --metrics 9810'.
global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files:
  - alerts.yml
scrape_configs:
  - job_name: dreamdisk
    static_configs:
      - targets: ["127.0.0.1:9810"]
