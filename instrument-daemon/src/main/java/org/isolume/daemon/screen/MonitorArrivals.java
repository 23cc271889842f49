package org.isolume.daemon.screen;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.store.Claim;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.VideoLuts;

/**
 * Makes a table follow its monitor, and leave with it.
 *
 * <p>A video LUT belongs to the graphics card's output, and stays there when cables are swapped. A
 * monitor arrives when it is plugged in, changes its mode or its output, or the desktop wakes or is
 * unlocked. What is stored for it then moves to its present key, a table of another monitor is
 * taken out, and its own is due to be loaded again whatever the driver reads back.
 */
public final class MonitorArrivals {
  /** Checks that are further apart than their interval by this much had a sleep between them. */
  private static final Duration SLEEP = Duration.ofSeconds(15);

  /** A driver can reset its tables some seconds after the desktop is back. */
  private static final int CHECKS_AFTER_WAKING = 2;

  private final Video video;
  private final Path data;
  private final Duration interval;
  private final Map<String, Monitor> settled = new HashMap<>();
  private Instant lastCheck = Instant.MAX;
  private int wakingChecks;

  /**
   * A monitor whose table is to be loaded again.
   *
   * @param notice what its user should be told; mostly empty
   */
  public record Arrival(String key, String notice) {}

  MonitorArrivals(Video video, Path data, Duration interval) {
    this.video = video;
    this.data = data;
    this.interval = interval;
  }

  /** Settles the monitors that have arrived since the last check. At the first, all have. */
  public synchronized List<Arrival> check(Instant now) {
    noteWaking(now);
    List<Monitor> all = video.monitors();
    settled.values().retainAll(all);
    List<Arrival> arrivals = new ArrayList<>();
    for (Monitor monitor : all) {
      DisplayFolder folder = new DisplayFolder(data, monitor.key());
      if (monitor.describe(all).getSerialAmbiguous()) {
        folder.noteAmbiguous();
      }
      if (!settled.containsKey(monitor.key())) {
        // A run that has the monitor is left alone, and the next check tries again.
        Optional<Claim> claim = folder.tryClaim();
        if (claim.isPresent()) {
          try (Claim held = claim.orElseThrow()) {
            arrivals.add(new Arrival(monitor.key(), settle(monitor, folder)));
          }
          settled.put(monitor.key(), monitor);
        }
      }
    }
    return arrivals;
  }

  private void noteWaking(Instant now) {
    boolean slept = now.minus(interval).minus(SLEEP).isAfter(lastCheck);
    lastCheck = now;
    boolean away = video.isAsleep() || video.isLocked();
    if (away || slept) {
      wakingChecks = CHECKS_AFTER_WAKING;
    }
    if (!away && wakingChecks > 0) {
      wakingChecks--;
      settled.clear();
    }
  }

  private String settle(Monitor monitor, DisplayFolder folder) {
    List<String> others =
        DisplayFolder.keys(data).stream().filter(key -> !key.equals(monitor.key())).toList();
    Optional<String> earlier = earlierKey(monitor, folder, others);
    earlier.ifPresent(key -> folder.takeOver(new DisplayFolder(data, key)));
    if (folder.calibration().isPresent()) {
      return earlier.isEmpty()
          ? ""
          : "This monitor is now on " + monitor.connector() + ". Its calibration has followed it.";
    }
    try {
      if (!holdsAnothersTable(monitor, folder, others)) {
        return "";
      }
      video.write(monitor, VideoLut.IDENTITY);
      return "This monitor had another monitor's table, which has been taken out. It has no calibration of its own.";
    } catch (ScreenException e) {
      // The check of its video LUT reports that it cannot be read.
      return "";
    }
  }

  /**
   * The monitor's key on the connector that it has left, where its serial number leaves no doubt.
   */
  private Optional<String> earlierKey(Monitor monitor, DisplayFolder folder, List<String> others) {
    List<String> alike =
        others.stream()
            .filter(monitor::hasIdentityOf)
            .filter(key -> !new DisplayFolder(data, key).isEmpty())
            .toList();
    boolean certain =
        folder.isEmpty()
            && alike.size() == 1
            && !new DisplayFolder(data, alike.get(0)).isAmbiguous();
    return certain ? Optional.of(alike.get(0)) : Optional.empty();
  }

  /** Another program's table, and one that the monitor was tested with, are left as they are. */
  private boolean holdsAnothersTable(Monitor monitor, DisplayFolder folder, List<String> others) {
    if (others.isEmpty() || video.unwatched().isPresent()) {
      return false;
    }
    VideoLut found = video.read(monitor);
    if (VideoLuts.holds(found, VideoLut.IDENTITY)
        || folder.tested().filter(tested -> VideoLuts.holds(found, tested)).isPresent()) {
      return false;
    }
    for (String key : others) {
      DisplayFolder other = new DisplayFolder(data, key);
      // A monitor that is unplugged in mid-run leaves a table that was only on trial.
      if (monitor.hasConnectorOf(key) && other.rollback().isPresent()) {
        other.clearRollback();
        return true;
      }
      if (other.wantedTable().filter(table -> VideoLuts.holds(found, table)).isPresent()) {
        return true;
      }
    }
    return false;
  }
}
