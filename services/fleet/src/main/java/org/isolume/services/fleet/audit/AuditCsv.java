package org.isolume.services.fleet.audit;

import com.google.protobuf.Timestamp;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.report.CsvTable;
import org.isolume.v1.AuditReport;
import org.isolume.v1.AuditSignOff;
import org.isolume.v1.AuditedDisplay;
import org.isolume.v1.AuditedEvent;
import org.isolume.v1.AuditedMeter;
import org.isolume.v1.AuditedTests;
import org.isolume.v1.GetAuditReportResponse;
import org.isolume.v1.MeterCalibration;
import org.isolume.v1.UnfitPeriod;

/** An audit report as one table. Its first column says what a row is; others may stay empty. */
final class AuditCsv {
  private static final List<String> COLUMNS =
      List.of(
          "row",
          "display_id",
          "display",
          "serial_number",
          "place",
          "use",
          "emulated",
          "item",
          "from",
          "until",
          "state",
          "days_in_use",
          "days_not_fit",
          "days_switched_off",
          "due",
          "done",
          "failed",
          "days_overdue",
          "past_due",
          "detail",
          "by",
          "hash");

  private final CsvTable table = new CsvTable(COLUMNS);

  private AuditCsv() {}

  static String of(GetAuditReportResponse reply) {
    AuditCsv csv = new AuditCsv();
    AuditReport report = reply.getReport();
    csv.row(
        "report",
        Map.of(),
        Map.of(
            "item",
            report.getSiteId().isEmpty() ? "The whole fleet" : report.getSiteName(),
            "from",
            report.getFirstDay(),
            "until",
            report.hasCutShortAt() ? time(report.getCutShortAt()) : report.getLastDay(),
            "detail",
            "Days are in " + report.getTimeZone() + ".",
            "hash",
            reply.getContentHash()));
    report.getDisplaysList().forEach(csv::display);
    report.getMetersList().forEach(csv::meter);
    for (AuditSignOff signOff : reply.getSignOffsList()) {
      csv.row(
          "sign-off",
          Map.of(),
          Map.of(
              "item",
              signOff.getContentHash().equals(reply.getContentHash())
                  ? "this version"
                  : "another version",
              "from",
              time(signOff.getSignedAt()),
              "detail",
              signOff.getComment(),
              "by",
              signOff.getSignedBy(),
              "hash",
              signOff.getContentHash()));
    }
    csv.row("anchor", Map.of(), Map.of("from", time(reply.getMadeAt()), "hash", reply.getAnchor()));
    return csv.table.toString();
  }

  private void display(AuditedDisplay display) {
    Map<String, Object> names =
        Map.of(
            "display_id",
            display.getDisplayId(),
            "display",
            display.getName(),
            "serial_number",
            display.getSerialNumber(),
            "place",
            display.getPlace(),
            "use",
            display.getUse(),
            "emulated",
            display.getEmulated());
    row(
        "display",
        names,
        Map.of(
            "state",
            AuditDocument.words(display.getLastStatus()),
            "days_in_use",
            display.getDaysInUse(),
            "days_not_fit",
            display.getDaysNotFit(),
            "days_switched_off",
            display.getDaysSwitchedOff()));
    for (AuditedTests tests : display.getTestsList()) {
      row(
          "tests",
          names,
          Map.of(
              "item",
              AuditDocument.name(tests.getAspect()),
              "due",
              tests.getDue(),
              "done",
              tests.getDone(),
              "failed",
              tests.getFailed(),
              "days_overdue",
              tests.getDaysOverdue()));
    }
    for (UnfitPeriod period : display.getUnfitPeriodsList()) {
      row(
          "not fit",
          names,
          Map.of(
              "item",
              AuditDocument.words(period.getOutcome()),
              "from",
              time(period.getStartedAt()),
              "until",
              time(period.getEndedAt()),
              "state",
              AuditDocument.words(period.getStatus()),
              "detail",
              AuditDocument.reasons(period)));
      if (period.getEarlierActions() > 0) {
        row(
            "action",
            names,
            Map.of("detail", period.getEarlierActions() + " earlier steps are not listed."));
      }
      period.getActionsList().forEach(action -> event("action", names, action));
    }
    display.getVoidedList().forEach(voided -> event("voided", names, voided));
  }

  private void event(String kind, Map<String, Object> names, AuditedEvent event) {
    row(
        kind,
        names,
        Map.of(
            "from",
            event.getDay().isEmpty() ? time(event.getOccurredAt()) : event.getDay(),
            "detail",
            event.getText(),
            "by",
            event.getBy()));
  }

  private void meter(AuditedMeter used) {
    MeterCalibration calibration = used.getCalibration();
    row(
        "meter",
        Map.of(),
        Map.of(
            "item",
            AuditDocument.name(used.getMeter()),
            "emulated",
            used.getMeter().getEmulated(),
            "from",
            time(calibration.getCalibratedAt()),
            "until",
            time(calibration.getDueAt()),
            "done",
            used.getTests(),
            "past_due",
            used.hasCalibration() ? used.getTestsPastDue() : "",
            "detail",
            calibration.getCertificate()));
  }

  private void row(String kind, Map<String, Object> names, Map<String, Object> values) {
    Map<String, Object> cells = new HashMap<>(names);
    cells.putAll(values);
    cells.put("row", kind);
    table.row(COLUMNS.stream().map(column -> cells.getOrDefault(column, "")).toList());
  }

  private static String time(Timestamp time) {
    return time.getSeconds() == 0 ? "" : Instant.ofEpochSecond(time.getSeconds()).toString();
  }
}
