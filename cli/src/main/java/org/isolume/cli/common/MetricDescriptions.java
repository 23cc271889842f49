package org.isolume.cli.common;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Gives Isolume's metrics their help texts, and the timers of requests their histogram buckets. */
final class MetricDescriptions implements MeterFilter {
  private static final Set<String> LATENCIES = Set.of("isolume.http.requests", UnaryCallTimes.NAME);
  private static final double[] BUCKET_NANOS =
      DoubleStream.of(0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60)
          .map(seconds -> seconds * 1e9)
          .toArray();
  private static final Map<String, String> HELP =
      Map.ofEntries(
          Map.entry("isolume.http.requests", "Time until an HTTP response begins"),
          Map.entry(UnaryCallTimes.NAME, "Time that a unary gRPC call takes"),
          Map.entry("isolume.gateway.streams", "Open streams"),
          Map.entry("isolume.gateway.refusals", "Callers turned away"),
          Map.entry("isolume.gateway.audit.unstored", "Audit events that reached only the log"),
          Map.entry(
              "isolume.gateway.session.checks", "Checks of sessions at the identity provider"),
          Map.entry("isolume.fleet.daemons", "Daemons connected to this replica"),
          Map.entry("isolume.fleet.readings", "Readings received"),
          Map.entry("isolume.fleet.events.refused", "Daemons' events that were refused"),
          Map.entry("isolume.fleet.displays", "Displays of the whole fleet in each state"),
          Map.entry("isolume.fleet.alerts", "Attempts to deliver an alert"),
          Map.entry(
              "isolume.fleet.alerts.waiting",
              "Deliveries of open alerts that are still to be made"),
          Map.entry(
              "isolume.fleet.alerts.oldest.waiting.seconds",
              "Age of the oldest open alert that is still to be delivered"),
          Map.entry("isolume.dicom.received", "DICOM instances received"),
          Map.entry("isolume.dicom.deliveries", "Attempts to deliver a DICOM instance"),
          Map.entry("isolume.dicom.converted", "DICOM instances converted for their destination"),
          Map.entry("isolume.dicom.waiting", "DICOM instances in a queue"),
          Map.entry(
              "isolume.dicom.oldest.waiting.seconds",
              "Age of the oldest DICOM instance in a queue"));

  @Override
  public Meter.Id map(Meter.Id id) {
    String help = HELP.get(id.getName());
    return help == null
        ? id
        : new Meter.Id(id.getName(), Tags.of(id.getTags()), id.getBaseUnit(), help, id.getType());
  }

  @Override
  public DistributionStatisticConfig configure(Meter.Id id, DistributionStatisticConfig config) {
    return LATENCIES.contains(id.getName())
        ? DistributionStatisticConfig.builder()
            .serviceLevelObjectives(BUCKET_NANOS)
            .build()
            .merge(config)
        : config;
  }
}
