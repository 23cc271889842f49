package org.isolume.services.fleet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isolume.services.fleet.store.Times;

/**
 * The order of uncertain times, which {@link FleetWorldTest} does not reach: a display may be read
 * on only if a pass is certainly later than every failure and calibration.
 *
 * <p>The model knows when each thing really happened. Of a daemon's event that arrives late from a
 * clock that nobody watched, the service can know less. So there are two answers: what the truth
 * allows, and what follows even from the least that the service can know.
 */
final class EvidenceModel {
  static final long INTERVAL = Duration.ofDays(50).toMillis();
  static final long SILENCE = Duration.ofDays(3).toMillis();

  enum Kind {
    PASS,
    FAILURE,
    VISUAL_PASS,
    VISUAL_FAILURE,
    CHANGE
  }

  record Span(long from, long to) {}

  /**
   * Something that the service has been told.
   *
   * @param truth a moment, or a day if it was only given a day
   * @param daemonOrder its place among the daemon's events; zero if it is not one
   */
  record Fact(Kind kind, String id, Span truth, Span knowable, int daemonOrder) {}

  final List<Fact> facts = new ArrayList<>();
  final Set<String> voided = new HashSet<>();

  long heardAt = Long.MAX_VALUE;

  /** If not, a service that allows reading gives a wrong PASS. */
  boolean truthAllows(long now) {
    return mayRead(Fact::truth, pass -> now - pass.truth().to() <= INTERVAL + Times.DAY / 2, now);
  }

  /** If so, a service that refuses blocks a good display. A day is due from its midnight UTC. */
  boolean evidenceSuffices(long now) {
    return mayRead(
        Fact::knowable, pass -> now - pass.knowable().from() <= INTERVAL - Times.DAY / 2, now);
  }

  private boolean mayRead(Function<Fact, Span> time, Predicate<Fact> inDate, long now) {
    BiPredicate<Fact, Fact> later =
        (one, other) ->
            (one.daemonOrder() > 0 && other.daemonOrder() > 0)
                ? one.daemonOrder() > other.daemonOrder()
                : time.apply(one).from() > time.apply(other).to();
    boolean validPass =
        of(Kind.PASS)
            .filter(inDate)
            .anyMatch(
                pass ->
                    Stream.concat(of(Kind.FAILURE), of(Kind.CHANGE))
                        .allMatch(other -> later.test(pass, other)));
    boolean looksRight =
        of(Kind.VISUAL_FAILURE)
            .allMatch(failure -> of(Kind.VISUAL_PASS).anyMatch(pass -> later.test(pass, failure)));
    return validPass && looksRight && now - heardAt <= SILENCE;
  }

  private Stream<Fact> of(Kind kind) {
    return facts.stream().filter(fact -> fact.kind() == kind && !voided.contains(fact.id()));
  }
}
