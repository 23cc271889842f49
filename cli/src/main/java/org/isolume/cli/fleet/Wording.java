package org.isolume.cli.fleet;

import com.google.protobuf.Timestamp;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.TextReport;
import org.isolume.rpc.internal.ReasonCauses;
import org.isolume.services.fleet.FleetValues;
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayTrend;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.StateCounts;
import org.isolume.v1.StateReason;
import org.isolume.v1.TimeRange;
import org.isolume.v1.TrendSeries;
import org.isolume.v1.VerifyHistoryResponse;
import org.isolume.v1.WorkstationState;

/** The fleet's replies as text for a terminal. */
final class Wording {
  private Wording() {}

  static <T> String table(List<T> items, Function<T, Block.Row> row, String... header) {
    return items.isEmpty()
        ? "There are none."
        : TextReport.table(new Block.Table(List.of(header), items.stream().map(row).toList()))
            .stripTrailing();
  }

  static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Empty for a time that is not set. */
  static String day(Timestamp time) {
    return time.equals(Timestamp.getDefaultInstance()) ? "" : FleetValues.day(time);
  }

  static String minute(Timestamp time) {
    return time.equals(Timestamp.getDefaultInstance()) ? "" : FleetValues.minute(time);
  }

  /** The day alone, if no more is known. */
  static String when(Timestamp time, TimeRange range) {
    return range.getDay().isEmpty() ? minute(time) : range.getDay();
  }

  static String when(FleetRun run) {
    return when(run.getFinishedAt(), run.getTimeRange());
  }

  /** A line to add for a run that is void, and otherwise nothing. */
  static String voided(FleetRun run) {
    return run.getVoidReason().isEmpty()
        ? ""
        : "\nIt was voided, and does not count: " + run.getVoidReason();
  }

  static String more(String nextPageToken) {
    return nextPageToken.isEmpty() ? "" : "\nThere are more: add --page " + nextPageToken + ".";
  }

  static String name(FleetDisplay display) {
    return display.getName() + (display.getEmulated() ? " (emulated)" : "");
  }

  static String place(FleetWorkstation workstation) {
    return Stream.of(workstation.getSiteName(), workstation.getRoomName())
        .filter(name -> !name.isEmpty())
        .collect(Collectors.joining(", "));
  }

  static String overview(ListDisplaysResponse reply) {
    StateCounts counts = reply.getCounts();
    if (counts.getTotal() == 0) {
      return "There are no such displays. 'isolume fleet import' and 'isolume enrolment' add some.";
    }
    return Text.format(
            "Displays: %d. Failed %d, overdue %d, unknown %d, marginal %d, compliant %d.\n\n",
            counts.getTotal(),
            counts.getFailed(),
            counts.getOverdue(),
            counts.getUnknown(),
            counts.getMarginal(),
            counts.getCompliant())
        + table(
            reply.getDisplaysList(),
            Wording::row,
            "State",
            "Display",
            "Place",
            "Tested",
            "Due",
            "Why")
        + more(reply.getNextPageToken());
  }

  static String state(DisplayState state) {
    StringBuilder text =
        new StringBuilder(
            state.getStatus()
                + ": "
                + name(state.getDisplay())
                + ", at "
                + minute(state.getAt())
                + "\n");
    state
        .getReasonsList()
        .forEach(reason -> text.append("  ").append(ReasonCauses.text(reason)).append('\n'));
    text.append("  Held to ")
        .append(state.getPolicyId())
        .append(" (")
        .append(state.getDisplay().getUse())
        .append(" use). ID ")
        .append(state.getDisplay().getId())
        .append(".\n");
    if (state.hasLastRun()) {
      text.append("  ")
          .append(figures(state.getLastRun()))
          .append("Next test due ")
          .append(nextDue(state, state.hasTestDueAt() ? day(state.getTestDueAt()) : "now"))
          .append(".\n");
    }
    if (state.hasBaseline()) {
      text.append("  Baseline of ")
          .append(when(state.getBaseline()))
          .append(": ")
          .append(figures(state.getBaseline()).strip())
          .append('\n');
    }
    state.getBaselineChangesList().stream()
        .filter(change -> !change.getExceeded())
        .forEach(change -> text.append("  ").append(change.getText()).append('\n'));
    if (state.getNotMeasuredCount() > 0) {
      text.append(
          state.getNotMeasuredList().stream()
              .map(aspect -> word(aspect).replace("lut", "LUT").replace("color", "colour"))
              .collect(Collectors.joining(", ", "  Not measured: ", ".\n")));
    }
    return text.toString();
  }

  static String workstation(WorkstationState state) {
    StringBuilder text = new StringBuilder();
    state.getDisplaysList().forEach(display -> text.append(state(display)).append('\n'));
    for (DisplayMatching matching : state.getMatchingList()) {
      text.append(
          Text.format(
              "The %s displays %s: their whites differ by %s%%%s.\n",
              matching.getUse(),
              matching.getMatched() ? "match" : "do not match",
              Text.number(matching.getLuminanceDifferencePercent()),
              matching.hasColorDistance()
                  ? " and by " + Text.number(matching.getColorDistance()) + " in u'v'"
                  : ""));
    }
    return text
        + Text.format(
            "%s %s be read on. %s\n",
            state.getWorkstation().getName(),
            state.getMayRead() ? "may" : "may not",
            state.getReason());
  }

  static String trend(DisplayTrend trend) {
    if (trend.getSeriesCount() == 0) {
      return "It has no runs.";
    }
    return table(
            trend.getSeriesList(),
            series ->
                Block.Row.of(
                    series.getName(),
                    Integer.toString(series.getPointsCount()),
                    Text.number(series.getPoints(0).getValue()),
                    Text.number(series.getPoints(series.getPointsCount() - 1).getValue()),
                    series.hasSlopePerDay()
                        ? Text.number(Math.round(series.getSlopePerDay() * 30e6) / 1e6)
                        : "",
                    day(series.getForecast().getCrossingAt())),
            "Figure",
            "Runs",
            "First",
            "Last",
            "Drift in 30 days",
            "Crosses its limit")
        + "\n\n"
        + (trend.hasForecast()
            ? trend.getForecast().getText()
                + " Likely between "
                + day(trend.getForecast().getEarliestAt())
                + " and "
                + day(trend.getForecast().getLatestAt())
                + "."
            : trend.getSeriesList().stream().anyMatch(TrendSeries::hasSlopePerDay)
                ? "No limit that it meets is forecast to be crossed within five years."
                : "A forecast needs four runs, over at least a week, since the last calibration.");
  }

  static String verification(VerifyHistoryResponse reply) {
    return reply.getIntact()
        ? "The history is intact: "
            + reply.getRecords()
            + " records in "
            + reply.getChains()
            + " chains."
            + (reply.getAuditEvents() == 0
                ? ""
                : " So is the audit trail, of " + reply.getAuditEvents() + " events.")
            + (reply.getAnchor().isEmpty()
                ? ""
                : "\nKeep this anchor outside the database, for --anchor: " + reply.getAnchor())
        : "The history is NOT intact.\n  " + String.join("\n  ", reply.getProblemsList());
  }

  static String figures(FleetRun run) {
    return !run.hasMaxLuminance()
        ? ""
        : Text.number(run.getMinLuminance())
            + " to "
            + Text.number(run.getMaxLuminance())
            + " cd/m²"
            + (run.hasContrastErrorPercent()
                ? Text.format(", contrast error %.1f%%. ", run.getContrastErrorPercent())
                : ". ");
  }

  private static Block.Row row(DisplayOverview overview) {
    DisplayState state = overview.getState();
    return Block.Row.of(
        word(state.getStatus()),
        name(state.getDisplay()),
        place(overview.getWorkstation()),
        day(state.getLastRun().getFinishedAt()),
        nextDue(state, day(state.getTestDueAt())),
        state.getReasonsList().stream()
            .map(StateReason::getCode)
            .filter(code -> code != StateReason.Code.TEST_PASSED)
            .map(Wording::word)
            .collect(Collectors.joining(", ")));
  }

  /** A failed display is not waiting for the day of its next test. */
  private static String nextDue(DisplayState state, String day) {
    return state.getStatus() == DisplayState.Status.FAILED ? "once put right" : day;
  }
}
