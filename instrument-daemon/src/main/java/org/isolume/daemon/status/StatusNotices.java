package org.isolume.daemon.status;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DisplayFitness;

/**
 * Decides what the person at a display is told, and when: that it has stopped being fit, that it is
 * fit again, and that it is warming up. Each is said once. Thread-safe.
 */
public final class StatusNotices {
  private static final Duration BRIEF = Duration.ofSeconds(8);

  /** Long enough for someone who has left the desk to find it. */
  private static final Duration LASTING = Duration.ofHours(12);

  /** With a room light meter, a shadow can make a display unfit for a moment. That is no news. */
  private static final Duration PASSING_LIGHT = Duration.ofSeconds(25);

  /** A text for a display, and how long it stays unless it is clicked. */
  public record Message(String text, Duration time) {}

  private final Map<String, Boolean> unfit = new HashMap<>();
  private final Map<String, Instant> unfitSince = new HashMap<>();
  private final Set<String> warming = new HashSet<>();
  private final Map<String, Message> waiting = new HashMap<>();

  /**
   * @param tested whether it has ever been tested. Nobody is told at each login of one that has not
   */
  public synchronized void observe(
      DaemonStatus status,
      DaemonStatus.Display display,
      boolean tested,
      boolean warmingUp,
      Instant time) {
    String key = display.getAttached().getKey();
    boolean now = display.getFitness().getLevel() == DisplayFitness.Level.UNFIT;
    boolean before = unfit.getOrDefault(key, !tested);
    if (!now) {
      unfitSince.remove(key);
    } else if (!before
        && status.hasIlluminanceLux()
        && unfitSince.computeIfAbsent(key, unused -> time).plus(PASSING_LIGHT).isAfter(time)) {
      return;
    }
    unfit.put(key, now);
    boolean beginsWarming = warmingUp && warming.add(key);
    if (!warmingUp) {
      warming.remove(key);
    }
    if (now != before || (beginsWarming && !now)) {
      waiting.put(key, new Message(describe(status, display), now ? LASTING : BRIEF));
    }
  }

  /** A passing remark, which never replaces the news that a display is unfit. */
  public synchronized void remark(String key, String text) {
    if (!unfit.getOrDefault(key, false)) {
      waiting.put(key, new Message("Isolume\n" + text, BRIEF));
    }
  }

  public synchronized boolean hasMessage(String key) {
    return waiting.containsKey(key);
  }

  public synchronized Optional<Message> take(String key) {
    return Optional.ofNullable(waiting.remove(key));
  }

  private static String describe(DaemonStatus status, DaemonStatus.Display display) {
    return "Isolume, "
        + StatusTexts.title(display)
        + "\n"
        + String.join("\n", StatusTexts.details(status, display));
  }
}
