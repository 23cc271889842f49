package org.isolume.services.fleet.chain;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.VoidRecordRequest;
import org.isolume.v1.Voiding;

/**
 * Voids mistaken records. A VOID record names them, and their rows point back to it, so that
 * queries can leave them out. Nothing that is hashed changes.
 */
public final class Voidings {
  private static final Kind[] OF_A_RUN = {
    Kind.RUN, Kind.OTHER_RUN, Kind.JUDGEMENT, Kind.UNIFORMITY, Kind.BASELINE
  };

  private Voidings() {}

  /** Returns the VOID record. Voiding a record again returns the first. */
  public static HistoryRecord add(Sql sql, VoidRecordRequest request) {
    String displayId = request.getDisplayId();
    String reason = RequestFields.text("The reason", request.getReason()).strip();
    if (reason.isEmpty()) {
      throw new BadInputException("Give the reason for voiding the record.");
    }
    HistoryChain.lock(sql, displayId);
    HistoryRecord chosen = chosen(sql, request);
    if (chosen.getVoidedBy() != 0) {
      return HistoryChain.at(sql, displayId, chosen.getVoidedBy()).orElseThrow();
    }
    List<Long> positions =
        together(sql, chosen).stream()
            .filter(record -> record.getVoidedBy() == 0)
            .map(HistoryRecord::getPosition)
            .toList();
    HistoryRecord voiding =
        HistoryChain.append(
            sql,
            HistoryChain.about(displayId, Kind.VOID, sql.now())
                .setVoiding(Voiding.newBuilder().addAllPositions(positions).setReason(reason)));
    String mark = "update history set voided_by = ? where chain_id = ? and seq = ?";
    positions.forEach(position -> sql.update(mark, voiding.getPosition(), displayId, position));
    chosen
        .getVoiding()
        .getPositionsList()
        .forEach(position -> sql.update(mark, null, displayId, position));
    Staleness.ofRoomLight(sql, chosen);
    chosen
        .getVoiding()
        .getPositionsList()
        .forEach(
            position ->
                HistoryChain.at(sql, displayId, position)
                    .ifPresent(back -> Staleness.ofRoomLight(sql, back)));
    return voiding;
  }

  /** The record's run, with the reason if it is void. */
  public static FleetRun runOf(Sql sql, HistoryRecord record) {
    return record.getVoidedBy() == 0
        ? record.getRun()
        : record.getRun().toBuilder()
            .setVoidReason(
                HistoryChain.at(sql, record.getDisplayId(), record.getVoidedBy())
                    .map(voiding -> voiding.getVoiding().getReason())
                    .orElse("Unknown."))
            .build();
  }

  private static HistoryRecord chosen(Sql sql, VoidRecordRequest request) {
    if (request.getRunId().isEmpty() == (request.getPosition() == 0)) {
      throw new BadInputException("Name the record by its position or by its run's ID.");
    }
    return request.getRunId().isEmpty()
        ? HistoryChain.at(sql, request.getDisplayId(), request.getPosition())
            .orElseThrow(
                () ->
                    RequestFields.notFound(
                        "record of this display at position", Long.toString(request.getPosition())))
        : HistoryChain.bySubject(sql, request.getRunId(), Kind.RUN, Kind.OTHER_RUN).stream()
            .filter(record -> record.getDisplayId().equals(request.getDisplayId()))
            .findFirst()
            .orElseThrow(
                () ->
                    RequestFields.notFound(
                        "ended run of this display with the ID", request.getRunId()));
  }

  private static List<HistoryRecord> together(Sql sql, HistoryRecord chosen) {
    return switch (chosen.getKind()) {
      case RUN, OTHER_RUN, JUDGEMENT, UNIFORMITY ->
          HistoryChain.bySubject(sql, chosen.getRun().getId(), OF_A_RUN);
      case CALIBRATION, ROOM_LIGHT, VISUAL_TEST, BASELINE -> List.of(chosen);
      case DISPLAY -> {
        if (chosen.getPosition()
            == HistoryChain.lastPosition(sql, chosen.getDisplayId(), Kind.DISPLAY)) {
          throw RequestFields.cannot(
              "That edit is how the display stands now. Put it right with another edit first.");
        }
        yield List.of(chosen);
      }
      case VOID -> {
        if (HistoryChain.at(sql, chosen.getDisplayId(), chosen.getVoiding().getPositions(0))
            .orElseThrow()
            .hasVoiding()) {
          throw RequestFields.cannot("That record brought others back. Void those again instead.");
        }
        yield List.of(chosen);
      }
      default ->
          throw RequestFields.cannot(
              "What a workstation reports of its own condition cannot be voided.");
    };
  }
}
