# Example alerts for 'dreamdisk serve --metrics'. After a change, run: promtool test rules alerts-test.yml
groups:
  - name: dreamdisk
    rules:
      - alert: DreamdiskDown
        expr: up{job="dreamdisk"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The server at {{ $labels.instance }} does not answer"

      - alert: DreamdiskWornOut
        expr: dreamdisk_health{state="worn_out"} == 1
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.image }} has worn out, and is read-only"

      - alert: DreamdiskMediaErrors
        expr: increase(dreamdisk_smart_media_errors_total[15m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.image }} has lost data in the last 15 minutes"

      - alert: DreamdiskSpareLow
        expr: dreamdisk_smart_available_spare < dreamdisk_smart_available_spare_threshold
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.image }} has {{ $value }}% of its spare blocks left"

      - alert: DreamdiskPreEol
        expr: dreamdisk_emmc_pre_eol_info >= 2
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.image }} has consumed 80% or more of its spare blocks"

      - alert: DreamdiskLifeMostlyUsed
        expr: dreamdisk_smart_percentage_used >= 80
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.image }} has used {{ $value }}% of its life"

      - alert: DreamdiskWearingFast
        expr: predict_linear(dreamdisk_wear_life_used[1h], 7 * 86400) >= 1 and dreamdisk_wear_life_used < 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "At the last hour's pace, {{ $labels.image }} wears out within a week"
