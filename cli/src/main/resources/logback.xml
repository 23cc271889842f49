<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder class="ch.qos.logback.core.encoder.LayoutWrappingEncoder">
      <charset>UTF-8</charset>
      <layout class="org.isolume.cli.LogLayout"/>
    </encoder>
  </appender>
  <!-- The level applies to Isolume's own lines: the DICOM toolkit logs patient data at DEBUG. -->
  <logger name="org.isolume" level="${ISOLUME_LOG_LEVEL:-INFO}"/>
  <logger name="org.aoju" level="OFF"/>
  <logger name="org.apache.poi" level="OFF"/>
  <!-- These warn of the embedded database's version, and trace every lost connection. -->
  <logger name="org.flywaydb" level="ERROR"/>
  <logger name="com.zaxxer.hikari" level="ERROR"/>
  <!-- The command says itself that a port is in use. -->
  <logger name="io.micronaut.http.server.netty.NettyHttpServer" level="OFF"/>
  <root level="WARN"><appender-ref ref="stderr"/></root>
</configuration>
