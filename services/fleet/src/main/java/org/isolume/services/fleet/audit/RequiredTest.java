package org.isolume.services.fleet.audit;

import java.util.List;
import java.util.function.ToIntFunction;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.state.StateTimeline.Span;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.AuditedTests;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.Verdict;

/** The kinds of test that a use can require, and the count of those due against those done. */
enum RequiredTest {
  LUMINANCE(Aspect.LUMINANCE_RESPONSE, Code.TEST_OVERDUE, UsePolicy::getTestIntervalDays),
  VISUAL(Aspect.VISUAL_TEST, Code.VISUAL_TEST_OVERDUE, UsePolicy::getVisualIntervalDays),
  UNIFORMITY(Aspect.UNIFORMITY, Code.UNIFORMITY_OVERDUE, UsePolicy::getUniformityIntervalDays),
  ROOM_LIGHT(Aspect.ROOM_LIGHT, Code.ROOM_LIGHT_OVERDUE, UsePolicy::getRoomLightIntervalDays);

  private final Aspect aspect;
  private final Code overdue;

  @SuppressWarnings("ImmutableEnumChecker") // A getter.
  private final ToIntFunction<UsePolicy> intervalDays;

  RequiredTest(Aspect aspect, Code overdue, ToIntFunction<UsePolicy> intervalDays) {
    this.aspect = aspect;
    this.overdue = overdue;
    this.intervalDays = intervalDays;
  }

  /** Takes the records of those spans that are not void. */
  AuditedTests count(AuditPeriod period, List<Span> spans, List<HistoryRecord> records) {
    boolean emulated = spans.get(spans.size() - 1).state().getDisplay().getEmulated();
    List<HistoryRecord> done =
        records.stream()
            .filter(this::isOne)
            .filter(record -> emulated || !record.getRun().getMeter().getEmulated())
            .toList();
    return AuditedTests.newBuilder()
        .setAspect(aspect)
        .setDue(due(spans))
        .setDone(done.size())
        .setFailed(
            this == ROOM_LIGHT ? 0 : (int) done.stream().filter(RequiredTest::failed).count())
        .setDaysOverdue(period.days(spans, span -> span.has(overdue)))
        .build();
  }

  /** Whether it is a run's first verdict, and not one by a later policy. */
  static boolean isFirstVerdict(HistoryRecord record) {
    FleetRun run = record.getRun();
    return (run.getVerdict() == Verdict.PASS || run.getVerdict() == Verdict.FAIL)
        && (record.getKind() == Kind.RUN
            || (record.getKind() == Kind.UNIFORMITY
                && record.getOccurredAt().equals(run.getFinishedAt())));
  }

  private boolean isOne(HistoryRecord record) {
    return switch (this) {
      case LUMINANCE -> record.getKind() == Kind.RUN && isFirstVerdict(record);
      case UNIFORMITY -> record.getKind() == Kind.UNIFORMITY && isFirstVerdict(record);
      case VISUAL -> record.hasVisualTest();
      case ROOM_LIGHT ->
          record.hasRoomLight()
              ? record.getRoomLight().getFault().isEmpty()
              : record.getKind() == Kind.RUN
                  && record.getRun().hasAmbient()
                  && !RecordOrder.isFromDaemon(record);
    };
  }

  private static boolean failed(HistoryRecord test) {
    return test.hasVisualTest()
        ? !test.getVisualTest().getPassed()
        : test.getRun().getVerdict() == Verdict.FAIL;
  }

  /** The first is due when the state says, or at once, and each later one an interval after it. */
  private int due(List<Span> spans) {
    int due = 0;
    long next = 0;
    long lastInterval = 0;
    for (Span span : spans) {
      long interval = intervalDays.applyAsInt(span.policy()) * Times.DAY;
      next =
          lastInterval == 0
              ? span.dueAt().getOrDefault(aspect, span.start())
              : next + interval - lastInterval;
      lastInterval = interval;
      for (next = Math.max(next, span.start());
          interval > 0 && next < span.end();
          next += interval) {
        due++;
      }
    }
    return due;
  }
}
