package org.isolume.gateway.dashboard.fleet;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.report.Plot;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Chart;
import org.isolume.gateway.dashboard.ui.Component.Columns;
import org.isolume.gateway.dashboard.ui.Component.Progress;
import org.isolume.gateway.dashboard.ui.Component.Region;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.LiveReading;
import org.isolume.v1.PatchReading;
import org.isolume.v1.RunReadingsRequest;

/** A run's readings as they arrive. The browser polls until the run has ended. */
record LiveRun(Services services) {
  private static final int REFRESH_MILLIS = 600;
  private static final int LISTED = 6;
  private static final List<Integer> COLORS =
      List.of(Plot.MEASURED, Plot.TARGET, Plot.CYAN, Plot.YELLOW, Plot.MAGENTA);

  /** {@code runId} is empty while no run has begun. */
  Region region(List<? extends Component> above, String runId, boolean running) {
    List<Component> components = new ArrayList<>(above);
    List<LiveReading> readings =
        runId.isEmpty()
            ? List.of()
            : Services.ifFound(
                    () ->
                        services
                            .history()
                            .listRunReadings(
                                RunReadingsRequest.newBuilder().setRunId(runId).build())
                            .getReadingsList())
                .orElse(List.of());
    if (!readings.isEmpty()) {
      LiveReading newest = readings.get(readings.size() - 1);
      if (running) {
        components.add(
            new Progress(
                newest.getStage() + ": " + newest.getDone() + " of " + newest.getTotal(),
                newest.getDone(),
                newest.getTotal()));
      }
      List<PatchReading> latest =
          Lists.reverse(readings).stream().limit(LISTED).map(LiveReading::getReading).toList();
      components.add(
          new Columns(
              new Chart(plot(readings)),
              new Card(
                  "Newest of " + Labels.count(readings.size(), "reading"),
                  Results.readings(latest))));
    }
    return new Region("live", running ? REFRESH_MILLIS : 0, components);
  }

  private static Plot plot(List<LiveReading> readings) {
    Map<String, List<Plot.Point>> stages = new LinkedHashMap<>();
    for (LiveReading live : readings) {
      DriveLevel drive = live.getReading().getDrive();
      if (drive.getRed() == drive.getGreen() && drive.getGreen() == drive.getBlue()) {
        stages
            .computeIfAbsent(live.getStage(), stage -> new ArrayList<>())
            .add(new Plot.Point(255 * drive.getGreen(), live.getReading().getLuminance()));
      }
    }
    List<Plot.Series> series = new ArrayList<>();
    stages.forEach(
        (stage, points) ->
            series.add(
                new Plot.Series(
                    stage, COLORS.get(series.size() % COLORS.size()), Plot.Style.POINTS, points)));
    // Holds the axis still while the points come in.
    series.add(
        new Plot.Series(
            "",
            Plot.TARGET,
            Plot.Style.POINTS,
            List.of(new Plot.Point(0, Double.NaN), new Plot.Point(255, Double.NaN))));
    return new Plot(
        "Grays as read",
        Plot.Axis.linear("Gray level"),
        Plot.Axis.log("Luminance (cd/m²)"),
        List.of(),
        series);
  }
}
