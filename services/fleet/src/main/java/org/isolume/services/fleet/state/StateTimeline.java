package org.isolume.services.fleet.state;

import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.evidence.EvidenceReader;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.StateReason;
import org.isolume.v1.UsePolicy;

/**
 * A display's states over a stretch of time. It asks {@link DisplayStateRules} at every moment at
 * which the answer can change: when a record begins to count, when a policy does, and at each
 * deadline that the rules name. The records of its neighbours count too, since it shares their
 * light and must match them. A passed visual test can only end a reason about visual tests, so the
 * daily ones are passed over while there is none.
 */
public final class StateTimeline {
  /** Worst first. */
  public static final Comparator<DisplayState.Status> SEVERITY =
      Comparator.comparingInt(StateDraft.WORST_FIRST::indexOf);

  /**
   * A time without a change.
   *
   * @param end the first millisecond after it
   * @param state as at its start
   * @param dueAt when the next test of a kind is due, for those of which a test still counts
   */
  public record Span(
      long start, long end, DisplayState state, UsePolicy policy, Map<Aspect, Long> dueAt) {
    public boolean has(StateReason.Code code) {
      return state.getReasonsList().stream().anyMatch(reason -> reason.getCode() == code);
    }
  }

  private final Sql sql;
  private final EvidenceReader evidence;
  private final long start;
  private final long end;
  private final NavigableSet<Long> policyChanges = new TreeSet<>(List.of(Long.MIN_VALUE));
  private final Map<String, UsePolicy> policies = new HashMap<>();

  /** The end is the first millisecond after it. */
  public StateTimeline(Sql sql, long start, long end) {
    this.sql = sql;
    this.start = start;
    this.end = end;
    evidence = EvidenceReader.between(sql, start, end);
    HistoryChain.all(sql, "", Kind.POLICY)
        .forEach(record -> policyChanges.add(Times.millis(record.getPolicy().getEffectiveAt())));
  }

  /** What the states are worked out from. */
  public EvidenceReader evidence() {
    return evidence;
  }

  /**
   * The spans in which a display existed and was not retired, oldest first.
   *
   * @param cuts further moments at which a span must begin
   */
  public List<Span> of(String displayId, Collection<Long> cuts) {
    NavigableSet<Long> changes = new TreeSet<>(policyChanges);
    changes.addAll(cuts);
    changes.add(end);
    changes.addAll(evidence.movesAround(displayId));
    NavigableSet<Long> visualPasses = new TreeSet<>(List.of(end));
    Streams.concat(
            evidence.records(displayId).stream(),
            evidence.recordsAround(displayId).stream(),
            HistoryChain.newest(sql, displayId, Kind.SILENCE, start).stream())
        .forEach(
            record -> {
              Set<Long> moments = record.getVisualTest().getPassed() ? visualPasses : changes;
              moments.add(HistoryChain.time(record));
              moments.add(Times.millis(record.getSilentUntil()));
              if (RecordOrder.isDated(record)) {
                moments.add(RecordOrder.earliest(record));
                moments.add(RecordOrder.latest(record));
              }
            });
    List<Span> spans = new ArrayList<>();
    for (long moment = start; moment < end; ) {
      States states = states(moment);
      Facts facts = states.facts(displayId);
      StateDraft draft = states.assess(displayId);
      long next = Math.min(draft.changesAt(), Objects.requireNonNull(changes.higher(moment)));
      DisplayState state = draft.state();
      if (!facts.existed()
          || state.getReasonsList().stream().anyMatch(StateTimeline::isAboutVisualTests)) {
        next = Math.min(next, Objects.requireNonNull(visualPasses.higher(moment)));
      }
      if (facts.existed() && !facts.display().getRetired()) {
        spans.add(new Span(moment, next, state, facts.policy(), draft.dueAt()));
      }
      moment = next;
    }
    return spans;
  }

  /** A display's state at one moment of the stretch. */
  public DisplayState at(String displayId, long moment) {
    return states(moment).assess(displayId).state();
  }

  private static boolean isAboutVisualTests(StateReason reason) {
    return reason.getCode() == StateReason.Code.VISUAL_TEST_FAILED
        || reason.getCode() == StateReason.Code.VISUAL_TEST_OVERDUE;
  }

  private States states(long moment) {
    return new States(
        sql,
        evidence,
        moment,
        false,
        use ->
            policies.computeIfAbsent(
                use + " " + policyChanges.floor(moment), key -> UsePolicies.at(sql, use, moment)));
  }
}
