package org.isolume.services.fleet.followup;

import com.google.common.collect.Streams;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordSummaries;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.state.States;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FollowUp;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.UpdateFollowUpRequest;

/** The repository of follow-ups, and the rule by which one closes. */
public final class FollowUps {
  private static final int MAX_ENTRIES = 200;

  /** What can show that a failure is over. */
  private static final String TESTS =
      Stream.of(Kind.RUN, Kind.UNIFORMITY, Kind.VISUAL_TEST, Kind.ROOM_LIGHT, Kind.LUT)
          .map(kind -> Integer.toString(kind.getNumber()))
          .collect(Collectors.joining(", "));

  private FollowUps() {}

  /** A display's follow-ups, oldest first, without whether they are closed. */
  public static List<FollowUp> stored(Sql sql, String displayId) {
    return sql.list(
        Sql.body(FollowUp.parser()),
        "select body from follow_up where display_id = ? order by opened_after",
        displayId);
  }

  /**
   * The first test since it began that left the display fit to read on. Tests arrive in any order,
   * so it is the last one that had been made when the display was first fit.
   */
  public static Optional<HistoryRecord> closingTest(Sql sql, FollowUp followUp) {
    String id = followUp.getDisplayId();
    List<HistoryRecord> tests =
        sql
            .list(
                row -> row.getLong(1),
                "select seq from history where chain_id = ? and seq > ? and kind in ("
                    + TESTS
                    + ") order by seq",
                id,
                followUp.getOpenedAfter())
            .stream()
            .map(position -> HistoryChain.at(sql, id, position).orElseThrow())
            .filter(test -> test.getVoidedBy() == 0)
            .toList();
    return tests.stream()
        .filter(test -> leavesFit(sql, test))
        .findFirst()
        .map(test -> Times.millis(test.getRecordedAt()))
        .flatMap(
            fit ->
                tests.stream()
                    .filter(test -> HistoryChain.time(test) <= fit)
                    .max(Comparator.comparingLong(HistoryChain::time)));
  }

  /** A run from before the display's last one proves nothing about it now. */
  private static boolean leavesFit(Sql sql, HistoryRecord test) {
    DisplayState state = States.at(sql, Times.millis(test.getRecordedAt()), test.getDisplayId());
    return state.getMayRead()
        && (test.getKind() != Kind.RUN || state.getLastRun().getId().equals(test.getRun().getId()));
  }

  static Optional<FollowUp> newest(Sql sql, String displayId) {
    return Streams.findLast(stored(sql, displayId).stream())
        .map(found -> closingTest(sql, found).map(test -> closed(found, test)).orElse(found));
  }

  private static FollowUp closed(FollowUp followUp, HistoryRecord test) {
    return followUp.toBuilder()
        .setClosedAt(test.getRecordedAt())
        .setEvidence(RecordSummaries.summarized(test).getSummary())
        .build();
  }

  static FollowUp update(Sql sql, UpdateFollowUpRequest request) {
    String id = Displays.get(sql, request.getDisplayId()).getId();
    HistoryChain.lock(sql, id);
    FollowUp before =
        newest(sql, id).filter(found -> !found.hasClosedAt()).orElseGet(() -> begin(sql, id));
    FollowUp.Builder after = before.toBuilder();
    if (request.hasOwner()) {
      after.setOwner(RequestFields.line("The owner", request.getOwner()));
    }
    if (request.hasDueOn()) {
      after.setDueOn(RequestFields.day(request.getDueOn()));
    }
    if (request.hasTicket()) {
      after.setTicket(RequestFields.line("The ticket number", request.getTicket()));
    }
    String text =
        Stream.of(
                change("Owner", before.getOwner(), after.getOwner()),
                change("Due", before.getDueOn(), after.getDueOn()),
                change("Ticket", before.getTicket(), after.getTicket()),
                RequestFields.text("The note", request.getNote()).strip())
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(" "));
    if (text.isEmpty()) {
      if (before.getEntriesCount() == 0) {
        throw new BadInputException("Give an owner, a date, a ticket number or a note.");
      }
      return before;
    }
    if (before.getEntriesCount() >= MAX_ENTRIES) {
      throw RequestFields.cannot(
          "A follow-up holds at most " + MAX_ENTRIES + " notes. Keep further ones in its ticket.");
    }
    after
        .addEntriesBuilder()
        .setNotedAt(Times.stamp(sql.now()))
        .setNotedBy(Callers.current().getName())
        .setText(text);
    sql.put(
        "follow_up",
        id + " " + after.getOpenedAfter(),
        "display_id, opened_after, body",
        id,
        after.getOpenedAfter(),
        after.build());
    return after.build();
  }

  private static FollowUp begin(Sql sql, String displayId) {
    if (States.now(sql).state(displayId).getMayRead()) {
      throw RequestFields.cannot(
          "The display is fit to read on, so there is nothing to follow up. If it has a fault, report that in its settings.");
    }
    return FollowUp.newBuilder()
        .setDisplayId(displayId)
        .setOpenedAfter(HistoryChain.lastPosition(sql, displayId))
        .build();
  }

  private static String change(String what, String before, String after) {
    return after.equals(before) ? "" : what + ": " + (after.isEmpty() ? "none" : after) + ".";
  }
}
