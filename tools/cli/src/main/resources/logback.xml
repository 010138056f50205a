<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss} %-5level %replace(%msg){'[\p{Cc}\p{Cf}]', '?'}%n</pattern>
    </encoder>
  </appender>
  <root level="${DREAMDISK_LOG:-info}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
