package org.isolume.cli;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import com.google.gson.JsonObject;
import java.time.temporal.ChronoUnit;
import org.isolume.rpc.RequestIds;

/** One line for each log event: plain, or JSON when {@code ISOLUME_LOG_FORMAT} is {@code json}. */
public final class LogLayout extends LayoutBase<ILoggingEvent> {
  private final boolean json = "json".equals(System.getenv("ISOLUME_LOG_FORMAT"));

  @Override
  public String doLayout(ILoggingEvent event) {
    String logger = event.getLoggerName().substring(event.getLoggerName().lastIndexOf('.') + 1);
    String request = RequestIds.current();
    IThrowableProxy problem = event.getThrowableProxy();
    if (json) {
      JsonObject line = new JsonObject();
      line.addProperty("time", event.getInstant().toString());
      line.addProperty("level", event.getLevel().toString());
      line.addProperty("logger", logger);
      line.addProperty("message", event.getFormattedMessage());
      if (request != null) {
        line.addProperty("requestId", request);
      }
      if (problem != null) {
        line.addProperty("exception", ThrowableProxyUtil.asString(problem));
      }
      return line + "\n";
    }
    String line =
        event.getInstant().truncatedTo(ChronoUnit.MILLIS)
            + " "
            + event.getLevel()
            + " "
            + logger
            + (request == null ? " " : " [" + request + "] ")
            + event.getFormattedMessage()
            + (problem == null ? "" : ": " + problem.getClassName() + ": " + problem.getMessage());
    return line.replaceAll("[\\p{Cc}\\u2028\\u2029]", "?") + "\n";
  }
}
