package org.isolume.services.fleet.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import com.google.protobuf.Value;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.Hashes;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.Alert;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.AuditReport;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CheckLink;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetTask;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.FollowUp;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.PresentationStateRecord;
import org.isolume.v1.RecordMerge;
import org.isolume.v1.Room;
import org.isolume.v1.RunReadings;
import org.isolume.v1.SavedForm;
import org.isolume.v1.Schedule;
import org.isolume.v1.Site;
import org.isolume.v1.StudyRead;
import org.isolume.v1.WorkstationEvent;

/** Writes every table as JSON lines, with its protobuf messages spelled out and no secrets. */
final class Export {
  private static final JsonFormat.Printer JSON =
      JsonFormat.printer().omittingInsignificantWhitespace();
  private static final Pattern SECRET = Pattern.compile(".*(secret|password).*|(?!last_).*_hash");

  /** What each table's body is. Any other is written in Base64. */
  private static final Map<String, Parser<? extends Message>> BODIES =
      Map.ofEntries(
          Map.entry("site", Site.parser()),
          Map.entry("room", Room.parser()),
          Map.entry("workstation", FleetWorkstation.parser()),
          Map.entry("display", FleetDisplay.parser()),
          Map.entry("meter", FleetMeter.parser()),
          Map.entry("record_merge", RecordMerge.parser()),
          Map.entry("history", HistoryRecord.parser()),
          Map.entry("refused_event", WorkstationEvent.parser()),
          Map.entry("open_run", FleetRun.parser()),
          Map.entry("live_readings", RunReadings.parser()),
          Map.entry("overview", DisplayOverview.parser()),
          Map.entry("task", FleetTask.parser()),
          Map.entry("schedule", Schedule.parser()),
          Map.entry("check_link", CheckLink.parser()),
          Map.entry("sheet_form", SavedForm.parser()),
          Map.entry("follow_up", FollowUp.parser()),
          Map.entry("alert", Alert.parser()),
          Map.entry("alert_route", AlertRoute.parser()),
          Map.entry("study_read", StudyRead.parser()),
          Map.entry("presentation_state", PresentationStateRecord.parser()),
          Map.entry("content " + Contents.Kind.AUDIT_REPORT, AuditReport.parser()),
          Map.entry("content " + Contents.Kind.RESULT, CheckResponse.parser()),
          Map.entry("content " + Contents.Kind.CALIBRATION, BuildCalibrationResponse.parser()));

  private static final String README =
      """
      An export of Isolume's central QA, format 1. Each .jsonl file is a table, one JSON object a line.
      Numbers in columns that end in _at are milliseconds since 1970.

      history.jsonl holds every record. Within a chain_id and in the order of seq, each hash is
      SHA-256 of the previous hash (nothing for the first) followed by the bytes in "hashed" (Base64).
      content.jsonl holds the results with their raw readings, the calibrations and (in Base64) their
      files, under the hashes by which the records name them.
      """;

  private Export() {}

  static void write(Database database, ZipOutputStream zip) throws IOException {
    zip.putNextEntry(new ZipEntry("README.txt"));
    zip.write(README.getBytes(UTF_8));
    database.snapshot(
        sql -> SchemaTables.inOrder(sql).forEach(table -> writeTable(sql, table, zip)));
  }

  private static void writeTable(Sql sql, String table, ZipOutputStream zip) {
    List<String> columns =
        SchemaTables.columns(sql, table).stream()
            .filter(column -> !SECRET.matcher(column).matches())
            .toList();
    try {
      zip.putNextEntry(new ZipEntry(table + ".jsonl"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    sql.each(
        row -> writeRow(table, columns, row, zip),
        "select "
            + String.join(", ", columns)
            + " from "
            + table
            + (table.equals("history") ? " order by chain_id, seq" : ""));
  }

  private static void writeRow(
      String table, List<String> columns, ResultSet row, ZipOutputStream zip) throws SQLException {
    List<String> members = new ArrayList<>();
    try {
      for (String column : columns) {
        Object value = row.getObject(column);
        String json;
        if (value instanceof byte[] bytes) {
          json =
              column.equals("body")
                  ? body(
                      table.equals("content") ? "content " + row.getString("kind") : table, bytes)
                  : '"' + Hashes.hex(bytes) + '"';
        } else {
          json =
              value instanceof String text
                  ? JSON.print(Value.newBuilder().setStringValue(text))
                  : String.valueOf(value);
        }
        members.add('"' + column + "\":" + json);
      }
      if (table.equals("history")) {
        members.add("\"hashed\":" + base64(row.getBytes("body")));
      }
      zip.write(("{" + String.join(",", members) + "}\n").getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String body(String kind, byte[] bytes) {
    Parser<? extends Message> parser = BODIES.get(kind);
    try {
      Message message = parser == null ? null : parser.parseFrom(bytes);
      if (message instanceof AlertRoute route && route.hasWebhookUrl()) {
        // A webhook's path is often its password.
        message =
            route.toBuilder()
                .setWebhookUrl(URI.create(route.getWebhookUrl()).resolve("/").toString())
                .build();
      }
      return message == null ? base64(bytes) : JSON.print(message);
    } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
      // What is damaged is exported as it is.
      return base64(bytes);
    }
  }

  private static String base64(byte[] bytes) {
    return '"' + Base64.getEncoder().encodeToString(bytes) + '"';
  }
}
