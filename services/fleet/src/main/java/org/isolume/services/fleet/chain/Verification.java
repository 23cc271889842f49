package org.isolume.services.fleet.chain;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.Timestamps;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.isolume.core.BadInputException;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistorySeal;
import org.isolume.v1.VerifyHistoryRequest;
import org.isolume.v1.VerifyHistoryResponse;

/**
 * Verifies the history and the audit trail: recomputes every hash, and checks that the contents
 * which records refer to exist.
 */
public final class Verification {
  private static final int MAX_PROBLEMS = 100;
  private static final int MAX_REMEMBERED = 100_000;

  private final Sql sql;
  private final String displayId;
  private final String anchor;
  private final VerifyHistoryResponse.Builder report = VerifyHistoryResponse.newBuilder();

  private final Set<String> soundContent = new HashSet<>();

  // For the chain in hand, the position of each void record's voiding: by its row, and by the
  // records.
  private final Map<Long, Long> markedVoid = new TreeMap<>();
  private final Map<Long, Long> voided = new TreeMap<>();
  private boolean anchorFound;
  private long position;
  private byte[] hash = new byte[0];

  private Verification(Sql sql, String displayId, String anchor) {
    this.displayId = displayId;
    this.sql = sql;
    this.anchor = anchor;
  }

  /** Checks the history as it stands at one moment. An intact whole fleet is then sealed. */
  public static VerifyHistoryResponse run(Database database, VerifyHistoryRequest request) {
    String anchor = request.getAnchor().strip().toLowerCase(Locale.ROOT);
    if (!anchor.matches("([0-9a-f]{64})?")) {
      throw new BadInputException("An anchor is 64 hex digits, as an earlier check printed it.");
    }
    VerifyHistoryResponse.Builder report = VerifyHistoryResponse.newBuilder();
    if (request.getDisplayId().isEmpty()) {
      database.change(AuditChain::linkNew);
    }
    database.snapshot(
        sql -> report.mergeFrom(new Verification(sql, request.getDisplayId(), anchor).check()));
    if (report.getIntact() && request.getDisplayId().isEmpty()) {
      report.setAnchor(database.write(Seals::seal));
    }
    return report.build();
  }

  private VerifyHistoryResponse check() {
    // Even for one display, because the seals on it say what that display's chain must hold.
    checkChain(HistoryChain.FLEET_CHAIN);
    Set<String> chains =
        new TreeSet<>(sql.texts("select id from chain union select id from display"));
    chains.remove(HistoryChain.FLEET_CHAIN);
    chains.remove(AuditChain.ID);
    if (displayId.isEmpty()) {
      chains.addAll(
          sql.texts(
              "select chain_id from history where seq = 1 and chain_id <> ?",
              HistoryChain.FLEET_CHAIN));
      chains.forEach(this::checkChain);
      report.setAuditEvents(AuditChain.verify(sql, this::problem));
      sql.texts("select distinct hash from calibration_file")
          .forEach(file -> checkContent("A calibration's file", file));
    } else if (chains.contains(displayId)) {
      checkChain(displayId);
    } else {
      throw RequestFields.notFound("display", displayId);
    }
    if (!anchor.isEmpty() && !anchorFound) {
      problem(
          "The anchor is not in this history: it was rewritten or cut short since, or is another fleet's.");
    }
    return report.setIntact(report.getProblemsCount() == 0).build();
  }

  private void checkChain(String chain) {
    position = 0;
    hash = new byte[0];
    sql.each(
        row -> checkRecord(chain, row),
        "select seq, kind, occurred_at, subject, body, hash, voided_by from history where chain_id = ? order by chain_id, seq",
        chain);
    checkVoidings(chain);
    boolean endsRight =
        sql.number(
                "select count(*) from chain where id = ? and last_seq = ? and last_hash = ?",
                chain,
                position,
                hash)
            == 1;
    boolean unused =
        position == 0
            && chain.equals(HistoryChain.FLEET_CHAIN)
            && sql.number("select count(*) from chain where id <> ?", AuditChain.ID) == 0;
    if ((!endsRight && !unused) || (position == 0 && !chain.equals(HistoryChain.FLEET_CHAIN))) {
      problem(
          name(chain)
              + " does not end where it should: records after "
              + position
              + " are missing or were added.");
    }
    report.setChains(report.getChains() + 1);
  }

  private void checkRecord(String chain, ResultSet row) throws SQLException {
    long seq = row.getLong("seq");
    String where = name(chain) + ", record " + seq;
    byte[] body = row.getBytes("body");
    byte[] stored = row.getBytes("hash");

    if (seq != position + 1) {
      problem(where + ": the record before it is missing.");
    } else if (!Arrays.equals(stored, Hashes.of(hash, body))) {
      problem(where + " was changed: its hash does not fit.");
    }
    position = seq;
    hash = stored;
    anchorFound |=
        !anchor.isEmpty()
            && chain.equals(HistoryChain.FLEET_CHAIN)
            && Hashes.hex(stored).equals(anchor);
    report.setRecords(report.getRecords() + 1);
    HistoryRecord record;
    try {
      record = HistoryRecord.parseFrom(body);
    } catch (InvalidProtocolBufferException e) {
      problem(where + " cannot be read.");
      return;
    }
    if (record.getPosition() != seq
        || !HistoryChain.chain(record.getDisplayId()).equals(chain)
        || record.getKindValue() != row.getInt("kind")
        || !Timestamps.isValid(record.getOccurredAt())
        || HistoryChain.time(record) != row.getLong("occurred_at")
        || !HistoryChain.subject(record).equals(row.getString("subject"))) {
      problem(where + " is filed under another display, kind, time or subject than its own.");
    }
    checkNamed(where, record);
    if (row.getLong("voided_by") != 0) {
      markedVoid.put(seq, row.getLong("voided_by"));
    }
    for (long named : record.getVoiding().getPositionsList()) {
      voided.values().removeIf(voiding -> voiding == named);
      voided.put(named, seq);
    }
  }

  private void checkVoidings(String chain) {
    Set<Long> positions = new TreeSet<>(markedVoid.keySet());
    positions.addAll(voided.keySet());
    positions.stream()
        .filter(each -> !Objects.equals(markedVoid.get(each), voided.get(each)))
        .forEach(
            each ->
                problem(
                    name(chain)
                        + ", record "
                        + each
                        + (voided.containsKey(each)
                            ? " was voided, and is not marked so."
                            : " is marked void, and no record voids it.")));
    markedVoid.clear();
    voided.clear();
  }

  private void checkNamed(String where, HistoryRecord record) {
    FleetRun run = record.getRun();
    checkContent(where + ": its audit report", record.getSignOff().getContentHash());
    checkContent(where + ": its result", run.getResultHash());
    checkContent(where + ": its prediction", record.getLut().getDerived().getResultHash());
    checkContent(where + ": its earlier result", run.getBeforeHash());
    checkContent(where + ": its calibration", record.getCalibration().getContentHash());
    record
        .getCalibration()
        .getFileHashesMap()
        .forEach(
            (name, file) -> {
              checkContent(where + ": its " + name, file);
              if (sql.number(
                      "select count(*) from calibration_file where calibration_id = ? and name = ? and hash = ?",
                      record.getCalibration().getId(),
                      name,
                      file)
                  == 0) {
                problem(where + ": its " + name + " was replaced.");
              }
            });
    if (run.getLiveReadings() > 0
        && !LiveReadings.hash(sql, run.getId()).equals(run.getLiveReadingsHash())) {
      problem(where + ": its live readings were changed.");
    }
    for (HistorySeal.Head head : record.getSeal().getHeadsList()) {
      if (head.getDisplayId().equals(AuditChain.ID)) {
        if (displayId.isEmpty() && !AuditChain.holds(sql, head)) {
          problem(
              "The audit trail is not the one that was sealed on "
                  + Times.day(HistoryChain.time(record))
                  + ".");
        }
      } else if ((displayId.isEmpty() || displayId.equals(head.getDisplayId()))
          && sql.number(
                  "select count(*) from history where chain_id = ? and seq = ? and hash = ?",
                  head.getDisplayId(),
                  head.getPosition(),
                  head.getHash())
              == 0) {
        problem(
            name(head.getDisplayId())
                + ", record "
                + head.getPosition()
                + " is missing, or is not the one that was sealed on "
                + Times.day(HistoryChain.time(record))
                + ".");
      }
    }
  }

  private void checkContent(String what, String contentHash) {
    if (contentHash.isEmpty() || soundContent.contains(contentHash)) {
      return;
    }
    if (Contents.find(sql, contentHash).isEmpty()) {
      problem(what + " is missing or was changed.");
    } else if (soundContent.size() < MAX_REMEMBERED) {
      soundContent.add(contentHash);
    }
  }

  private void problem(String text) {
    if (report.getProblemsCount() < MAX_PROBLEMS) {
      report.addProblems(text);
    }
  }

  private static String name(String chain) {
    return chain.equals(HistoryChain.FLEET_CHAIN) ? "The fleet's chain" : "Display " + chain;
  }
}
