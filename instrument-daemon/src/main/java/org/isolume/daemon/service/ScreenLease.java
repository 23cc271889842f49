package org.isolume.daemon.service;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.isolume.core.Text;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.screen.Notice;
import org.isolume.daemon.screen.PatchDialog;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.RunProgress;
import org.jspecify.annotations.Nullable;

/**
 * Exclusive use of the screen by one task, from its warning to its end. Granted by {@link
 * ScreenLock}.
 *
 * <p>The holder's thread warns, works and closes the lease. Any thread may answer the warning or
 * cancel; the first answer wins, and cancellation is permanent.
 */
final class ScreenLease implements AutoCloseable {
  private static final Duration STEP = Duration.ofMillis(50);

  private final String taskId;
  private final String activity;
  private final Runnable release;
  private final CompletableFuture<Boolean> answer = new CompletableFuture<>();
  private final CountDownLatch cancelled = new CountDownLatch(1);
  private final List<Runnable> cancelCallbacks = new CopyOnWriteArrayList<>();
  private volatile boolean warning;
  private volatile boolean shuttingDown;
  private volatile @Nullable RunProgress progress;
  private volatile @Nullable PatchDialog dialog;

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

  void setProgress(RunProgress now) {
    progress = now;
  }

  void setDialog(PatchDialog prompts) {
    dialog = prompts;
  }

  /** The prompts of the patch window; empty unless a real monitor is being measured. */
  Optional<PatchDialog> dialog() {
    return Optional.ofNullable(dialog);
  }

  /** Adds what the screen is doing, how far it has come and what it waits for. */
  void report(DaemonStatus.Builder status) {
    status.setActivity(describe());
    Optional.ofNullable(progress).ifPresent(status::setProgress);
    dialog().flatMap(PatchDialog::prompt).ifPresent(status::setPrompt);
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
      Hardware hardware, String key, String advice, Settings.Warning rules, boolean needsPerson) {
    boolean beginsAlone = rules.unattended() && !needsPerson;
    String later =
        Text.format("Ask again in %s min", Text.number(rules.putOff().toSeconds() / 60.0));
    try (Notice notice =
        hardware.notice(key, "Start now", taskId.isEmpty() ? "Not now" : later).orElse(null)) {
      warning = true;
      long deadline = System.nanoTime() + rules.length().toNanos();
      while (!answer.isDone() && !isCancelled() && System.nanoTime() - deadline < 0) {
        if (notice == null) {
          sleep(STEP);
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

  /** Answers the warning, and returns whether one was waiting. */
  boolean answer(boolean start) {
    return warning && answer.complete(start);
  }

  /**
   * Registers a cancellation callback. It runs at once if the lease is already cancelled, and may
   * run twice.
   */
  void onCancel(Runnable callback) {
    cancelCallbacks.add(callback);
    if (isCancelled()) {
      callback.run();
    }
  }

  void cancel() {
    cancelled.countDown();
    cancelCallbacks.forEach(Runnable::run);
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

  /** Sleeps, and returns early if the lease is cancelled. */
  void sleep(Duration time) {
    try {
      cancelled.await(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      cancel();
    }
  }

  @Override
  public void close() {
    cancelCallbacks.clear();
    release.run();
  }
}
