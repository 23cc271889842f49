<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder><pattern>%d{ISO8601} %level %logger{0} %replace(%msg){'\p{Cntrl}','?'}%n</pattern></encoder>
  </appender>
  <logger name="org.isolume" level="INFO"/>
  <root level="WARN"><appender-ref ref="stderr"/></root>
</configuration>
