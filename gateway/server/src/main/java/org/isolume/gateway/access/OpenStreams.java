package org.isolume.gateway.access;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micrometer.core.instrument.Metrics;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.isolume.rpc.Callers;
import org.isolume.v1.Caller;
import org.slf4j.LoggerFactory;

/** Ends a long call when the credential that opened it stops being good. */
public final class OpenStreams implements AutoCloseable {
  private static final int REVIEW_SECONDS = 30;
  private static final AtomicInteger COUNT =
      Metrics.gauge("isolume.gateway.streams", new AtomicInteger());

  private final CredentialCache credentials;
  private final Set<Stream> open = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean reviewAsked = new AtomicBoolean();
  private final ScheduledExecutorService reviewer =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("stream-review").build());

  private record Stream(
      Credential credential, String workstationId, boolean endless, Consumer<Status> end) {}

  OpenStreams(CredentialCache credentials) {
    this.credentials = credentials;
    var unused =
        reviewer.scheduleWithFixedDelay(
            this::review, REVIEW_SECONDS, REVIEW_SECONDS, TimeUnit.SECONDS);
  }

  /**
   * Watches one call of the present caller.
   *
   * @param endless it never ends by itself, and its client dials again when it is cut
   * @return what to run when the call is over
   */
  public Runnable watch(Credential credential, boolean endless, Consumer<Status> end) {
    Stream stream = new Stream(credential, Callers.current().getWorkstationId(), endless, end);
    open.add(stream);
    COUNT.incrementAndGet();
    return () -> COUNT.addAndGet(open.remove(stream) ? -1 : 0);
  }

  /** Sends the clients of endless calls to another replica. */
  public void endEndless() {
    Status stopping = Status.UNAVAILABLE.withDescription("This gateway is stopping.");
    open.stream().filter(Stream::endless).forEach(stream -> stream.end.accept(stopping));
  }

  void scheduleRecheck() {
    if (!reviewer.isShutdown() && reviewAsked.compareAndSet(false, true)) {
      reviewer.execute(this::review);
    }
  }

  private void review() {
    reviewAsked.set(false);
    try {
      credentials.refreshPrograms();
      for (Stream stream : open) {
        Optional<Caller> holder = credentials.holder(stream.credential);
        if (holder.isEmpty()) {
          stream.end.accept(
              Status.UNAUTHENTICATED.withDescription("The token is expired or revoked."));
        } else if (!stream.workstationId.isEmpty()
            && !stream.workstationId.equals(holder.get().getWorkstationId())) {
          // It may have been opened on a cached answer from before a merge, or before its undoing.
          stream.end.accept(
              Status.UNAVAILABLE.withDescription(
                  "The token has moved to another workstation's record."));
        }
      }
    } catch (StatusRuntimeException e) {
      LoggerFactory.getLogger(OpenStreams.class)
          .debug("Open streams are reviewed later: {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    reviewer.shutdownNow();
  }
}
