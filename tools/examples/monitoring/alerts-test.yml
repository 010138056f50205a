# For 'promtool test rules'. Each alert is quiet just before its limit, and fires at it.
rule_files:
  - alerts.yml
tests:
  - name: a restart is not an outage
    interval: 1m
    input_series:
      - {series: 'up{job="dreamdisk", instance="here"}', values: 1 0 0 0}
    alert_rule_test:
      - {eval_time: 2m, alertname: DreamdiskDown, exp_alerts: []}
      - eval_time: 3m
        alertname: DreamdiskDown
        exp_alerts:
          - exp_labels: {severity: critical, job: dreamdisk, instance: here}
            exp_annotations: {summary: "The server at here does not answer"}

  - name: worn out
    interval: 1m
    input_series:
      - {series: 'dreamdisk_health{image="a.img", state="good"}', values: 1 0}
      - {series: 'dreamdisk_health{image="a.img", state="worn_out"}', values: 0 1}
    alert_rule_test:
      - {eval_time: 0m, alertname: DreamdiskWornOut, exp_alerts: []}
      - eval_time: 1m
        alertname: DreamdiskWornOut
        exp_alerts:
          - exp_labels: {severity: critical, image: a.img, state: worn_out}
            exp_annotations: {summary: "a.img has worn out, and is read-only"}

  - name: only new media errors count
    interval: 1m
    input_series:
      - {series: 'dreamdisk_smart_media_errors_total{image="a.img"}', values: 3 3 3 4x30}
    alert_rule_test:
      - {eval_time: 2m, alertname: DreamdiskMediaErrors, exp_alerts: []}
      - {eval_time: 20m, alertname: DreamdiskMediaErrors, exp_alerts: []}
      - eval_time: 3m
        alertname: DreamdiskMediaErrors
        exp_alerts:
          - exp_labels: {severity: critical, image: a.img}
            exp_annotations: {summary: "a.img has lost data in the last 15 minutes"}

  - name: spare below its threshold
    interval: 1m
    input_series:
      - {series: 'dreamdisk_smart_available_spare{image="a.img"}', values: 10 9}
      - {series: 'dreamdisk_smart_available_spare_threshold{image="a.img"}', values: 10 10}
    alert_rule_test:
      - {eval_time: 0m, alertname: DreamdiskSpareLow, exp_alerts: []}
      - eval_time: 1m
        alertname: DreamdiskSpareLow
        exp_alerts:
          - exp_labels: {severity: critical, image: a.img}
            exp_annotations: {summary: "a.img has 9% of its spare blocks left"}

  - name: pre-EOL
    interval: 1m
    input_series:
      - {series: 'dreamdisk_emmc_pre_eol_info{image="a.img"}', values: 1 2}
    alert_rule_test:
      - {eval_time: 0m, alertname: DreamdiskPreEol, exp_alerts: []}
      - eval_time: 1m
        alertname: DreamdiskPreEol
        exp_alerts:
          - exp_labels: {severity: warning, image: a.img}
            exp_annotations: {summary: "a.img has consumed 80% or more of its spare blocks"}

  - name: life used
    interval: 1m
    input_series:
      - {series: 'dreamdisk_smart_percentage_used{image="a.img"}', values: 79 80}
    alert_rule_test:
      - {eval_time: 0m, alertname: DreamdiskLifeMostlyUsed, exp_alerts: []}
      - eval_time: 1m
        alertname: DreamdiskLifeMostlyUsed
        exp_alerts:
          - exp_labels: {severity: warning, image: a.img}
            exp_annotations: {summary: "a.img has used 80% of its life"}

  - name: a week has 10,080 minutes
    interval: 1m
    input_series:
      - {series: 'dreamdisk_wear_life_used{image="a.img"}', values: 0+0.0001x60}
      - {series: 'dreamdisk_wear_life_used{image="b.img"}', values: 0+0.00009x60}
    alert_rule_test:
      - {eval_time: 29m, alertname: DreamdiskWearingFast, exp_alerts: []}
      - eval_time: 60m
        alertname: DreamdiskWearingFast
        exp_alerts:
          - exp_labels: {severity: warning, image: a.img}
            exp_annotations: {summary: "At the last hour's pace, a.img wears out within a week"}
