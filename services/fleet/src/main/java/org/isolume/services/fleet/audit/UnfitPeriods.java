package org.isolume.services.fleet.audit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.chain.RecordSummaries;
import org.isolume.services.fleet.state.StateTimeline;
import org.isolume.services.fleet.state.StateTimeline.Span;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.AuditedEvent;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.StateReason;
import org.isolume.v1.UnfitPeriod;

/** Joins the spans in which a display was not fit to read on, and finds what was done in each. */
final class UnfitPeriods {
  private static final int MAX_ACTIONS = 20;

  private UnfitPeriods() {}

  /**
   * Leaves out those in which it was only switched off.
   *
   * @param records those that are not void
   * @param requests alerts that were acknowledged, and tasks
   */
  static List<UnfitPeriod> of(
      AuditPeriod period,
      List<Span> spans,
      List<HistoryRecord> records,
      List<AuditedEvent> requests) {
    List<UnfitPeriod> found = new ArrayList<>();
    List<Span> run = new ArrayList<>();
    for (int i = 0; i < spans.size(); i++) {
      Span span = spans.get(i);
      if (span.state().getMayRead()) {
        continue;
      }
      run.add(span);
      boolean followed = i + 1 < spans.size() && spans.get(i + 1).start() == span.end();
      if (followed && !spans.get(i + 1).state().getMayRead()) {
        continue;
      }
      if (run.stream().anyMatch(UnfitPeriods::needsAction)) {
        found.add(
            describe(run, records, requests, period.end())
                .setOutcome(
                    followed
                        ? UnfitPeriod.Outcome.FIT_AGAIN
                        : span.end() == period.end()
                            ? UnfitPeriod.Outcome.UNRESOLVED
                            : UnfitPeriod.Outcome.LEFT)
                .build());
      }
      run.clear();
    }
    return found;
  }

  /** Whether it was unfit for more than being switched off. */
  static boolean needsAction(Span span) {
    return obstacles(span).anyMatch(reason -> reason.getCode() != StateReason.Code.DISCONNECTED);
  }

  static AuditedEvent.Builder event(HistoryRecord record) {
    return AuditedEvent.newBuilder()
        .setOccurredAt(record.getOccurredAt())
        .setDay(RecordOrder.isDated(record) ? RecordOrder.day(record) : "")
        .setText(RecordSummaries.summarized(record).getSummary())
        .setBy(record.getRecordedBy())
        .setPosition(record.getPosition());
  }

  private static Stream<StateReason> obstacles(Span span) {
    return span.state().getReasonsList().stream()
        .filter(
            reason ->
                reason.getStatus() != Status.COMPLIANT && reason.getStatus() != Status.MARGINAL);
  }

  private static UnfitPeriod.Builder describe(
      List<Span> spans, List<HistoryRecord> records, List<AuditedEvent> requests, long reportEnd) {
    long start = spans.get(0).start();
    long end = Math.min(spans.get(spans.size() - 1).end(), reportEnd - 1);
    Map<StateReason.Code, StateReason> reasons = new LinkedHashMap<>();
    spans.stream()
        .flatMap(UnfitPeriods::obstacles)
        .forEach(reason -> reasons.putIfAbsent(reason.getCode(), reason));
    List<AuditedEvent> actions =
        Stream.concat(
                records.stream()
                    .filter(record -> isAction(record, start, end))
                    .map(record -> event(record).build()),
                requests.stream()
                    .filter(
                        event ->
                            Times.millis(event.getOccurredAt()) >= start
                                && Times.millis(event.getOccurredAt()) <= end))
            .sorted(Comparator.comparingLong(event -> Times.millis(event.getOccurredAt())))
            .toList();
    int earlier = Math.max(0, actions.size() - MAX_ACTIONS);
    return UnfitPeriod.newBuilder()
        .setStartedAt(Times.stamp(start))
        .setEndedAt(Times.stamp(end))
        .setStatus(
            spans.stream()
                .map(span -> span.state().getStatus())
                .min(StateTimeline.SEVERITY)
                .orElseThrow())
        .addAllReasons(reasons.values())
        .addAllActions(actions.subList(earlier, actions.size()))
        .setEarlierActions(earlier);
  }

  /** What a daemon reports as a matter of routine is listed only if it ended the period. */
  private static boolean isAction(HistoryRecord record, long start, long end) {
    boolean dated = RecordOrder.isDated(record);
    long earliest = dated ? RecordOrder.earliest(record) : HistoryChain.time(record);
    long latest = dated ? RecordOrder.latest(record) : earliest;
    if (earliest > end || (earliest <= start && latest != end)) {
      return false;
    }
    return switch (record.getKind()) {
      case RUN, OTHER_RUN, CALIBRATION, BASELINE, SETTINGS_CHANGE -> true;
      case DISPLAY ->
          (record.getPosition() > 1 && !RecordOrder.isFromDaemon(record)) || latest == end;
      case UNIFORMITY -> RequiredTest.isFirstVerdict(record) || latest == end;
      case VISUAL_TEST, ROOM_LIGHT -> !RecordOrder.isFromDaemon(record) || latest == end;
      default -> latest == end;
    };
  }
}
