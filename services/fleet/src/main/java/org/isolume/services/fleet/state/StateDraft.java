package org.isolume.services.fleet.state;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isolume.rpc.internal.Cause;
import org.isolume.rpc.internal.ReasonCauses;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.StateReason;
import org.isolume.v1.StateReason.Code;

/**
 * A state while the rules work on it: its reasons, what was not measured, and its next deadline.
 */
final class StateDraft {
  static final List<Status> WORST_FIRST =
      List.of(Status.FAILED, Status.OVERDUE, Status.UNKNOWN, Status.MARGINAL, Status.COMPLIANT);

  private final long moment;
  private final DisplayState.Builder state = DisplayState.newBuilder();
  private final List<StateReason.Builder> reasons = new ArrayList<>();
  private final Set<Aspect> notMeasured = EnumSet.noneOf(Aspect.class);
  private final Map<Aspect, Long> dueAt = new EnumMap<>(Aspect.class);
  private long changesAt = Times.NEVER;

  StateDraft(long moment) {
    this.moment = moment;
  }

  /** For the fields that describe the evidence. */
  DisplayState.Builder details() {
    return state;
  }

  /** Returns the reason, for its data. */
  StateReason.Builder add(Code code, Status status, String text) {
    StateReason.Builder reason = ReasonCauses.reason(code, status, text);
    reasons.add(reason);
    return reason;
  }

  /** The same, where the evidence shows another cause than the code's usual one. */
  StateReason.Builder add(Code code, Status status, Cause cause, String text) {
    return ReasonCauses.explain(add(code, status, text), cause.advice());
  }

  void notMeasured(Aspect aspect) {
    notMeasured.add(aspect);
  }

  /** Also notes a deadline that is still to come. */
  boolean hasPassed(long deadline) {
    if (moment <= deadline) {
      changesAt = Math.min(changesAt, deadline + 1);
    }
    return moment > deadline;
  }

  /**
   * Holds a test to its interval, unless that is zero.
   *
   * @param last when it was last passed in the present configuration
   * @param test such as "visual test"
   */
  void require(Aspect aspect, Code overdue, String test, Optional<Long> last, int days) {
    last.ifPresent(time -> dueAt.put(aspect, time + days * Times.DAY));
    if (last.isEmpty()) {
      notMeasured(aspect);
    }
    if (days > 0 && last.isEmpty()) {
      add(
          overdue,
          Status.OVERDUE,
          "Its policy asks for a " + test + ", and it has none in its present configuration.");
    } else if (days > 0 && hasPassed(last.get() + days * Times.DAY)) {
      add(
          overdue,
          Status.OVERDUE,
          "Its " + test + " was due on " + Times.day(last.get() + days * Times.DAY) + ".");
    }
  }

  /** When the next test of each kind is due, for those of which a test still counts. */
  Map<Aspect, Long> dueAt() {
    Map<Aspect, Long> all = new EnumMap<>(dueAt);
    if (state.hasTestDueAt()) {
      all.put(Aspect.LUMINANCE_RESPONSE, Times.millis(state.getTestDueAt()));
    }
    return all;
  }

  /** The next moment at which time alone could change the state. */
  long changesAt() {
    return changesAt;
  }

  DisplayState state() {
    List<StateReason> sorted =
        reasons.stream()
            .map(StateReason.Builder::build)
            .sorted(Comparator.comparingInt(reason -> WORST_FIRST.indexOf(reason.getStatus())))
            .toList();
    Status status = sorted.get(0).getStatus();
    return state
        .clone()
        .setAt(Times.stamp(moment))
        .setStatus(status)
        .setMayRead(status == Status.COMPLIANT || status == Status.MARGINAL)
        .addAllReasons(sorted)
        .addAllNotMeasured(notMeasured)
        .build();
  }
}
