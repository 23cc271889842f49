package org.isolume.cli.desk;

import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.awt.EventQueue;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.service.LocalServer;
import org.isolume.daemon.store.StorageException;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.GetDaemonStatusRequest;
import org.isolume.v1.MeasurementGrpc;
import org.jspecify.annotations.Nullable;

/** Makes the window's calls in the background, and hands each outcome to Swing's event thread. */
final class DeskClient implements AutoCloseable {
  private final Settings settings;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private @Nullable ManagedChannel channel;

  DeskClient(Settings settings) {
    this.settings = settings;
  }

  /** Asks for the daemon's status on the caller's thread; empty if no daemon answers. */
  Optional<DaemonStatus> status() {
    try {
      return Optional.of(
          stub()
              .withDeadlineAfter(30, TimeUnit.SECONDS)
              .getDaemonStatus(GetDaemonStatusRequest.getDefaultInstance()));
    } catch (StatusRuntimeException | StorageException e) {
      if (Status.fromThrowable(e).getCode() != Status.Code.DEADLINE_EXCEEDED) {
        // A daemon that starts again has another address.
        hangUp();
      }
      return Optional.empty();
    }
  }

  /**
   * Calls the daemon.
   *
   * @param failed takes a message for the user
   */
  <T> void call(
      Function<MeasurementGrpc.MeasurementBlockingStub, T> call,
      Consumer<T> done,
      Consumer<String> failed) {
    inBackground(() -> call.apply(stub()), done, failed);
  }

  <T> void inBackground(Callable<T> work, Consumer<T> done, Consumer<String> failed) {
    threads.execute(
        () -> {
          try {
            T result = work.call();
            EventQueue.invokeLater(() -> done.accept(result));
          } catch (Exception | OutOfMemoryError | LinkageError e) {
            EventQueue.invokeLater(() -> failed.accept(describe(e)));
          }
        });
  }

  /** Breaks off any call, which cancels its run. */
  @Override
  public void close() {
    threads.shutdownNow();
    hangUp();
  }

  private synchronized MeasurementGrpc.MeasurementBlockingStub stub() {
    if (channel == null) {
      channel = LocalServer.dial(settings);
    }
    return MeasurementGrpc.newBlockingStub(channel);
  }

  private synchronized void hangUp() {
    if (channel != null) {
      channel.shutdownNow();
      channel = null;
    }
  }

  private static String describe(Throwable problem) {
    if (problem instanceof StatusRuntimeException failure) {
      Status status = failure.getStatus();
      return status.getCode() == Status.Code.UNAVAILABLE
          ? "Isolume's background program has stopped. Go back, and start it again."
          : Objects.requireNonNullElse(status.getDescription(), status.getCode().name());
    }
    return Objects.requireNonNullElse(problem.getMessage(), problem.toString());
  }
}
