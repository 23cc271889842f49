package org.isolume.daemon.status;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * How long each display has been on, as far as that can be known without a meter: since it was
 * first seen, since the computer woke, or since it answered DDC/CI again after a long silence.
 * Thread-safe.
 */
public final class WarmUpClock {
  /** A backlight that was off for less has hardly cooled. */
  private static final Duration COOLING = Duration.ofMinutes(5);

  private final Duration warmUp;
  private final Duration longestGap;
  private final Map<String, Instant> onSince = new HashMap<>();
  private final Map<String, Instant> lastOn = new HashMap<>();
  private final Set<String> answering = new HashSet<>();

  /**
   * @param interval between calls of {@link #seen}
   */
  public WarmUpClock(Duration warmUp, Duration interval) {
    this.warmUp = warmUp;
    longestGap = COOLING.plus(interval);
  }

  /**
   * Notes that the desktop has a display.
   *
   * @param answers whether it answers DDC/CI. One that has never done so counts as on
   */
  public synchronized void seen(String key, boolean answers, Instant now) {
    if (answers) {
      answering.add(key);
    }
    if (answers || !answering.contains(key)) {
      Instant before = lastOn.put(key, now);
      if (before == null || Duration.between(before, now).compareTo(longestGap) > 0) {
        onSince.put(key, now);
      }
    }
  }

  public synchronized Duration left(String key, Instant now) {
    Duration on = Duration.between(onSince.getOrDefault(key, now), now);
    return on.isNegative() || on.compareTo(warmUp) >= 0 ? Duration.ZERO : warmUp.minus(on);
  }
}
