package org.isolume.daemon.status;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.screen.Banner;
import org.isolume.v1.DaemonStatus;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The tray icon and the notices on the screens. A notice waits, or goes, while a run has the
 * screen. The methods hold this object's monitor; a click on the icon only starts the window.
 */
public final class StatusPresenter implements AutoCloseable {
  /** A panel may start after the daemon, so a missing tray is looked for again. */
  private static final Duration TRAY_RETRY = Duration.ofSeconds(30);

  private final StatusNotices notices;
  private final BiFunction<String, String, Banner> banners;
  private final Predicate<String> inUse;
  private final Settings.Telling telling;
  private final Map<String, Shown> shown = new HashMap<>();
  private volatile DaemonStatus status = DaemonStatus.getDefaultInstance();
  private @Nullable StateIcon icon;
  private long nextTry = System.nanoTime();
  private boolean closed;

  private record Shown(Banner banner, long until) {}

  /**
   * @param banners opens a text on the display with a key
   * @param inUse whether a run has the display with a key
   */
  public StatusPresenter(
      StatusNotices notices,
      BiFunction<String, String, Banner> banners,
      Predicate<String> inUse,
      Settings.Telling telling) {
    this.notices = notices;
    this.banners = banners;
    this.inUse = inUse;
    this.telling = telling;
  }

  public synchronized void show(DaemonStatus next) {
    status = next;
    // Java's windows cannot be started again once they have found no desktop.
    if (telling.tray()
        && !closed
        && icon == null
        && next.getDisplaysCount() > 0
        && System.nanoTime() - nextTry >= 0) {
      nextTry = System.nanoTime() + TRAY_RETRY.toNanos();
      icon = StateIcon.open(this::openWindow).orElse(null);
    }
    if (icon != null) {
      icon.show(next);
    }
  }

  /** Opens the notices that wait, and closes those that have had their time. */
  public synchronized void tick() {
    for (String key : List.copyOf(shown.keySet())) {
      Shown notice = Objects.requireNonNull(shown.get(key));
      if (notice.banner().isDismissed()
          || System.nanoTime() - notice.until() > 0
          || notices.hasMessage(key)
          || status.getDisplaysList().stream()
              .noneMatch(it -> it.getAttached().getKey().equals(key))
          || inUse.test(key)) {
        notice.banner().close();
        shown.remove(key);
      }
    }
    for (DaemonStatus.Display display : status.getDisplaysList()) {
      String key = display.getAttached().getKey();
      if (!closed && !shown.containsKey(key) && notices.hasMessage(key) && !inUse.test(key)) {
        notices
            .take(key)
            .ifPresent(
                it ->
                    shown.put(
                        key,
                        new Shown(
                            banners.apply(key, it.text()),
                            System.nanoTime() + it.time().toNanos())));
      }
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    shown.values().forEach(notice -> notice.banner().close());
    shown.clear();
    if (icon != null) {
      icon.close();
    }
  }

  /** Starts the window's process, which brings an open window to the front instead. */
  private void openWindow() {
    if (telling.windowCommand().isEmpty()) {
      return;
    }
    try {
      new ProcessBuilder(telling.windowCommand())
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .redirectError(ProcessBuilder.Redirect.INHERIT)
          .start();
    } catch (IOException e) {
      for (DaemonStatus.Display display : status.getDisplaysList()) {
        notices.remark(
            display.getAttached().getKey(), "The window did not open: " + e.getMessage());
      }
      LoggerFactory.getLogger(StatusPresenter.class)
          .warn("The window did not open: {}", e.getMessage());
    }
  }
}
