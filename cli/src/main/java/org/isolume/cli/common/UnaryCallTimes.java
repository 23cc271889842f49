package org.isolume.cli.common;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.config.MeterFilterReply;

/**
 * Lets only the timers of unary gRPC calls into a registry, under a name and labels that follow
 * Prometheus's conventions. The released timers keep theirs, which do not.
 */
final class UnaryCallTimes implements MeterFilter {
  static final String NAME = "isolume.grpc.calls";

  @Override
  public Meter.Id map(Meter.Id id) {
    if (!id.getName().equals("grpc.server.processing.duration")
        || !"UNARY".equals(id.getTag("methodType"))) {
      return id;
    }
    return id.withName(NAME)
        .replaceTags(
            Tags.of(
                "method",
                id.getTag("service") + "/" + id.getTag("method"),
                "status",
                String.valueOf(id.getTag("statusCode"))));
  }

  @Override
  public MeterFilterReply accept(Meter.Id id) {
    return id.getName().equals(NAME) ? MeterFilterReply.NEUTRAL : MeterFilterReply.DENY;
  }
}
