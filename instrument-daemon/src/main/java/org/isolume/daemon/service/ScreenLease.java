package org.isolume.daemon.service;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.isolume.core.Text;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.screen.Notice;

/** One use of the screen, from its warning to its end. Any thread may answer or cancel it. */
final class ScreenLease implements AutoCloseable {
  private static final Duration STEP = Duration.ofMillis(50);

  private final String taskId;
  private final String activity;
  private final Runnable release;
  private final CompletableFuture<Boolean> answer = new CompletableFuture<>();
  private final CountDownLatch cancelled = new CountDownLatch(1);
  private final List<Runnable> stoppers = new CopyOnWriteArrayList<>();
  private volatile boolean warning;
  private volatile boolean shuttingDown;

  /** How a warning ended. */
  enum Consent {
    GIVEN,
    PUT_OFF,
    UNANSWERED
  }

  ScreenLease(String taskId, String activity, Runnable release) {
    this.taskId = taskId;
    this.activity = activity;
    this.release = release;
  }

  String taskId() {
    return taskId;
  }

  String describe() {
    return warning ? "Asking to begin: " + activity : activity;
  }

  /**
   * Tells the person at the screen what is coming, and waits. Cancelling puts it off.
   *
   * @param needsPerson whether it would be pointless with nobody there
   */
  Consent warn(
      Hardware desk, String key, String advice, Settings.Warning rules, boolean needsPerson) {
    boolean beginsAlone = rules.unattended() && !needsPerson;
    String later =
        Text.format("Ask again in %s min", Text.number(rules.putOff().toSeconds() / 60.0));
    try (Notice notice =
        desk.notice(key, "Start now", taskId.isEmpty() ? "Not now" : later).orElse(null)) {
      warning = true;
      long deadline = System.nanoTime() + rules.length().toNanos();
      while (!answer.isDone() && !isCancelled() && System.nanoTime() - deadline < 0) {
        if (notice == null) {
          rest(STEP);
        } else {
          long left = TimeUnit.NANOSECONDS.toSeconds(deadline - System.nanoTime()) + 1;
          String countdown = beginsAlone ? "\nIt starts in " + left + " s." : "";
          notice
              .ask("Isolume: " + activity + "\n" + advice + countdown, STEP)
              .ifPresent(answer::complete);
        }
      }
    } finally {
      warning = false;
    }
    if (isCancelled() || !answer.getNow(true)) {
      return Consent.PUT_OFF;
    }
    return answer.isDone() || beginsAlone ? Consent.GIVEN : Consent.UNANSWERED;
  }

  /** Whether there was a warning to answer. */
  boolean answer(boolean start) {
    return warning && answer.complete(start);
  }

  /** It is run at once if the turn is cancelled already, and may be run twice. */
  void onCancel(Runnable stopper) {
    stoppers.add(stopper);
    if (isCancelled()) {
      stopper.run();
    }
  }

  void cancel() {
    cancelled.countDown();
    stoppers.forEach(Runnable::run);
  }

  void interruptForShutdown() {
    shuttingDown = true;
    cancel();
  }

  boolean isShuttingDown() {
    return shuttingDown;
  }

  boolean isCancelled() {
    return cancelled.getCount() == 0;
  }

  /** Returns early when the turn is cancelled. */
  void rest(Duration time) {
    try {
      cancelled.await(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      cancel();
    }
  }

  @Override
  public void close() {
    stoppers.clear();
    release.run();
  }
}
