package org.isolume.services.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isolume.services.fleet.TestDaemon.finished;
import static org.isolume.services.fleet.TestDaemon.reading;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;

import com.google.protobuf.ByteString;
import com.google.protobuf.Struct;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.isolume.services.fleet.archive.Backup;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.ArchiveGrpc;
import org.isolume.v1.ArchivePiece;
import org.isolume.v1.BackUpFleetRequest;
import org.isolume.v1.CreateAccountRequest;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.ExportFleetRequest;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Role;
import org.isolume.v1.Verdict;
import org.isolume.v1.VerifyHistoryResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FleetRecordsTest extends OnBothDatabases {
  private String display;
  private String anchor;

  @BeforeEach
  void fillTheHistory() {
    try (TestDaemon daemon = new TestDaemon(fleet, fleet.workstation("desk"))) {
      display = daemon.hello().getDisplayId();
      String run = RequestFields.newId();
      daemon.deliver(
          reading(run, 0), finished(run, gamma()), finished(RequestFields.newId(), gsdf(400)));
    }
    anchor = fleet.verify("").getAnchor();
  }

  @Test
  void readingsOfAnotherSerialNumberAreNoEvidence() {
    String id = fleet.save(FleetDisplay.newBuilder().setName("Left").setSerialNumber("A1")).getId();
    MeasurementSet.Builder readings = gsdf(400);
    readings.getDetailsBuilder().setSerialNumber("B2");
    assertThatThrownBy(() -> fleet.run(id, 1, readings)).hasMessageContaining("serial number 'B2'");
    readings.getDetailsBuilder().setSerialNumber("a1");
    assertThat(fleet.run(id, 1, readings).getResult().getVerdict()).isEqualTo(Verdict.PASS);
  }

  @Test
  void everyKindOfChangeToTheHistoryIsFound() {
    String record = " where chain_id = '" + display + "' and seq = ";
    assertFound(
        "history",
        "update history set body = (select body from history" + record + "3)" + record + 2,
        "record 2 was changed");
    assertFound(
        "history", "update history set occurred_at = 5" + record + 2, "record 2 is filed under");
    assertFound("history", "delete from history" + record + 2, "record before it is missing");
    assertFound("history", "delete from history" + record + 3, "does not end where it should");
    assertFound("content", "delete from content", "result is missing");
    assertFound("live_readings", "delete from live_readings", "live readings were changed");
    assertThat(fleet.verify(anchor).getIntact()).isTrue();
  }

  @Test
  void aHistoryThatWasCutBackAndMendedIsFoundByItsSealAndItsAnchor(@TempDir Path folder)
      throws IOException {
    try (TestFleet copy = restored(kind, folder)) {
      cutLastRecord(copy, display);
      assertThat(copy.verify("").getProblemsList())
          .singleElement()
          .asString()
          .contains("not the one that was sealed");
      cutLastRecord(copy, "@fleet");
      assertThat(copy.verify(anchor).getProblemsList())
          .singleElement()
          .asString()
          .contains("anchor");
    }
  }

  @Test
  void aBackupRestoresEveryTableOnTheOtherKindOfDatabase(@TempDir Path folder) throws IOException {
    AccessGrpc.newBlockingStub(fleet.client.channel())
        .createToken(
            CreateTokenRequest.newBuilder().setName("pacs").setRole(Role.ROLE_VIEWER).build());
    fleet.central.database().change(FleetRecordsTest::audit);
    fleet.central.runJobsOnce();
    try (TestFleet copy = restored(TestDatabase.values()[1 - kind.ordinal()], folder)) {
      assertThat(export(copy)).isEqualTo(export(fleet));
      assertThat(copy.state(display)).isEqualTo(fleet.state(display));
      assertThat(copy.verify(anchor).getIntact()).isTrue();
      copy.central.database().change(FleetRecordsTest::audit);
      assertThatThrownBy(() -> Backup.restore(folder.resolve("backup.zip"), copy.settings))
          .hasMessageContaining("not empty");
    }
    byte[] whole = Files.readAllBytes(folder.resolve("backup.zip"));
    Path cut = Files.write(folder.resolve("cut.zip"), Arrays.copyOf(whole, whole.length / 2));
    assertThatThrownBy(() -> Backup.restore(cut, DatabaseSettings.embedded(folder.resolve("new"))))
        .hasMessageContaining("cut short");
  }

  @Test
  void anExportHasTheReadingsAndNoSecrets() throws IOException {
    AccessGrpc.newBlockingStub(fleet.client.channel())
        .createAccount(
            CreateAccountRequest.newBuilder()
                .setName("ann")
                .setRole(Role.ROLE_VIEWER)
                .setPassword("a long enough password")
                .build());
    Map<String, List<String>> tables = export(fleet);
    assertThat(tables.get("account.jsonl"))
        .singleElement()
        .asString()
        .contains("ann")
        .doesNotContain("password");
    assertThat(tables.get("content.jsonl")).allMatch(line -> line.contains("\"readings\":[{"));
    for (String line : tables.get("history.jsonl")) {
      Struct.Builder row = Struct.newBuilder();
      JsonFormat.parser().merge(line, row);
      assertThat(row.getFieldsMap()).containsKeys("body", "hash", "hashed");
    }
  }

  private static void audit(Sql sql) {
    sql.update(
        "insert into audit_event (occurred_at, actor, action, subject, outcome, address, request_id) values (1, '', '', '', '', '', '')");
  }

  /** Damages one table, expects to be told, and puts the table back. */
  private void assertFound(String table, String damage, String words) {
    Database database = fleet.central.database();
    database.change(sql -> sql.update("create table kept as select * from " + table));
    database.change(sql -> sql.update(damage));
    VerifyHistoryResponse report = fleet.verify("");
    database.change(
        sql ->
            sql.update(
                "delete from "
                    + table
                    + "; insert into "
                    + table
                    + " select * from kept; drop table kept"));
    assertThat(report.getProblemsList()).anyMatch(problem -> problem.contains(words));
    assertThat(report.getIntact()).isFalse();
    assertThat(report.getAnchor()).isEmpty();
  }

  private static void cutLastRecord(TestFleet copy, String chain) {
    copy.central
        .database()
        .change(
            sql -> {
              long last = sql.number("select last_seq from chain where id = ?", chain);
              sql.update("delete from history where chain_id = ? and seq = ?", chain, last);
              sql.update(
                  "update chain set last_seq = ?, last_hash = (select hash from history where chain_id = ? and seq = ?) where id = ?",
                  last - 1,
                  chain,
                  last - 1,
                  chain);
            });
  }

  private TestFleet restored(TestDatabase onto, Path folder) throws IOException {
    Path file = folder.resolve("backup.zip");
    Files.write(
        file,
        joined(
                ArchiveGrpc.newBlockingStub(fleet.client.channel())
                    .backUpFleet(BackUpFleetRequest.getDefaultInstance()))
            .toByteArray());
    DatabaseSettings settings = onto.create(folder);
    Backup.restore(file, settings);
    return new TestFleet(settings, null, fleet.clock);
  }

  private static Map<String, List<String>> export(TestFleet from) throws IOException {
    Map<String, List<String>> tables = new TreeMap<>();
    try (ZipInputStream zip =
        new ZipInputStream(
            joined(
                    ArchiveGrpc.newBlockingStub(from.client.channel())
                        .exportFleet(ExportFleetRequest.getDefaultInstance()))
                .newInput())) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        tables.put(
            entry.getName(), new String(zip.readAllBytes(), UTF_8).lines().sorted().toList());
      }
    }
    return tables;
  }

  private static ByteString joined(Iterator<ArchivePiece> pieces) {
    List<ByteString> parts = new ArrayList<>();
    pieces.forEachRemaining(piece -> parts.add(piece.getContent()));
    return ByteString.copyFrom(parts);
  }
}
