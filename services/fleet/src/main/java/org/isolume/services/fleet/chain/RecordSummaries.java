package org.isolume.services.fleet.chain;

import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayConnection;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.MonitorSettings;
import org.isolume.v1.VideoLutState;

/** Puts a record into a sentence. */
public final class RecordSummaries {
  private RecordSummaries() {}

  /** A seal's heads are left out, since there may be one for every display. */
  public static HistoryRecord summarized(HistoryRecord record) {
    return record.toBuilder()
        .setSummary(
            (record.getVoidedBy() == 0 ? "" : "Void, by record " + record.getVoidedBy() + ". ")
                + of(record))
        .clearSeal()
        .build();
  }

  private static String of(HistoryRecord record) {
    FleetRun run = record.getRun();
    return switch (record.getKind()) {
      case DISPLAY ->
          (record.getPosition() == 1
                  ? "Added as "
                  : record.getDisplay().getRetired() ? "Retired as " : "Now ")
              + Text.quote(record.getDisplay().getName())
              + panel(record.getDisplay())
              + ", for "
              + record.getDisplay().getUse()
              + " use."
              + (record.getDisplay().getMergedInto().isEmpty()
                  ? ""
                  : " Merged into " + record.getDisplay().getMergedInto() + ".")
              + (record.getDisplay().getReportedFault().isEmpty()
                  ? ""
                  : " Reported fault: " + record.getDisplay().getReportedFault());
      case RUN ->
          (run.getStatus() == FleetRun.Status.ABORTED ? "Tested in part: " : "Tested: ")
              + outcome(run);
      case OTHER_RUN ->
          run.getStatus() == FleetRun.Status.ABORTED
              ? "Run aborted. " + run.getSummary()
              : (run.getTableDiscarded()
                      ? "Tested through a table that was not kept: "
                      : "Tested in part: ")
                  + outcome(run);
      case JUDGEMENT -> "Judged again by a newer policy: " + outcome(run);
      case UNIFORMITY -> "Uniformity: " + outcome(run);
      case CALIBRATION ->
          "Calibrated from "
              + Text.number(record.getCalibration().getMinLuminance())
              + " to "
              + Text.number(record.getCalibration().getMaxLuminance())
              + " cd/m².";
      case LUT ->
          (lut(record.getLut().getState())
                  + (record.getLut().hasDerived()
                      ? " Its table is rebuilt for "
                          + Text.number(record.getLut().getDerived().getIlluminanceLux())
                          + " lux. "
                      : " ")
                  + record.getLut().getDetail())
              .strip();
      case ROOM_LIGHT ->
          record.getRoomLight().getFault().isEmpty()
              ? "Room light "
                  + Text.number(record.getRoomLight().getIlluminanceLux())
                  + (record.getRoomLight().getWholeRoom() ? " lux, in the whole room." : " lux.")
              : "The room light meter stopped. " + record.getRoomLight().getFault();
      case VISUAL_TEST ->
          "Visual test "
              + Text.quote(record.getVisualTest().getTest())
              + (record.getVisualTest().getPassed() ? " passed." : " failed.");
      case SILENCE ->
          "Not heard from until " + Times.minute(Times.millis(record.getSilentUntil())) + ".";
      case SITE -> "Site " + Text.quote(record.getSite().getName()) + " saved.";
      case ROOM -> "Room " + Text.quote(record.getRoom().getName()) + " saved.";
      case WORKSTATION ->
          "Workstation "
              + Text.quote(record.getWorkstation().getName())
              + (record.getWorkstation().getRetired() ? " retired." : " saved.");
      case METER ->
          "Meter "
              + Text.quote(record.getMeter().getModel() + " " + record.getMeter().getSerialNumber())
              + " saved.";
      case POLICY ->
          "Version "
              + record.getPolicy().getVersion()
              + " for "
              + record.getPolicy().getUse()
              + " use: "
              + record.getPolicy().getPolicy().getId()
              + ".";
      case SIGN_OFF ->
          "Signed off the audit report for "
              + record.getSignOff().getFirstDay()
              + " to "
              + record.getSignOff().getLastDay()
              + ".";
      case SEAL ->
          "Sealed the chains of "
              + record.getSeal().getHeadsList().stream()
                  .filter(head -> !head.getDisplayId().equals(AuditChain.ID))
                  .count()
              + " displays.";
      case BASELINE ->
          "The test of " + Times.day(Times.millis(run.getFinishedAt())) + " is its baseline.";
      case VOID ->
          "Voided record "
              + record.getVoiding().getPositionsList().stream()
                  .map(String::valueOf)
                  .collect(Collectors.joining(", "))
              + ": "
              + record.getVoiding().getReason();
      case CONNECTION -> connection(record.getConnection());
      case MONITOR_SETTINGS ->
          record.getMonitorSettings().getNotAnswering()
              ? "The monitor stopped giving its settings."
              : "The monitor's settings: " + settings(record.getMonitorSettings()) + ".";
      case SETTINGS_CHANGE ->
          "The monitor's settings changed to " + settings(record.getMonitorSettings()) + ".";
      case KIND_UNSPECIFIED, UNRECOGNIZED -> "A record from a newer version of Isolume.";
    };
  }

  private static String connection(DisplayConnection connection) {
    if (connection.getConnected()) {
      return "Its workstation sees it again.";
    }
    if (!connection.getSeenOn().isEmpty()) {
      return (connection.getSeenAs().isEmpty() ? "Its computer's host name" : "Its serial number")
          + " turned up at "
          + Text.quote(connection.getSeenOn())
          + ".";
    }
    return connection.getReplacedBy().isEmpty()
        ? "Its workstation no longer sees it."
        : "Its connector now has " + Text.quote(connection.getReplacedBy()) + ".";
  }

  private static String panel(FleetDisplay display) {
    String panel = (display.getModel() + " " + display.getSerialNumber()).strip();
    return panel.isEmpty() ? "" : " (" + panel + ")";
  }

  private static String outcome(FleetRun run) {
    return run.getVerdict()
        + (run.getCautionsCount() > 0 ? " (marginal). " : ". ")
        + run.getSummary();
  }

  private static String lut(VideoLutState state) {
    return switch (state) {
      case VIDEO_LUT_STATE_LOADED -> "The video LUT holds the calibration.";
      case VIDEO_LUT_STATE_CHANGED -> "The video LUT was changed.";
      case VIDEO_LUT_STATE_UNCALIBRATED -> "The workstation has no calibration for it.";
      default -> "The video LUT cannot be read back.";
    };
  }

  /** Lists a monitor's settings, such as "brightness 70, contrast 50". */
  public static String settings(MonitorSettings settings) {
    return Stream.concat(
            settings.getAllFields().entrySet().stream()
                .filter(field -> field.getValue() instanceof Integer)
                .map(field -> field.getKey().getName().replace('_', ' ') + " " + field.getValue()),
            new TreeMap<>(settings.getOtherMap())
                .entrySet().stream().map(other -> other.getKey() + " " + other.getValue()))
        .collect(Collectors.joining(", "));
  }
}
