package org.isolume.gateway.dicom.queue;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Metrics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.isolume.rpc.RequestIds;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that passes one queue's files to its {@link Forwarder}, and retries each until it is
 * accepted.
 *
 * <p>There is one worker for each queue, so one delivery is in flight at a time. {@link #close} may
 * be called from any thread.
 */
public final class QueueWorker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(QueueWorker.class);
  private static final Duration IDLE = Duration.ofSeconds(1);
  private static final Duration DRAIN = Duration.ofSeconds(3);

  private final String name;
  private final DiskQueue queue;
  private final Forwarder forwarder;
  private final Thread thread;
  private final Gauge waiting;
  private final Gauge oldest;
  private volatile boolean stopping;
  private volatile boolean delivering;
  private boolean unreachable;

  public QueueWorker(String name, DiskQueue queue, Forwarder forwarder) {
    this.name = name;
    this.queue = queue;
    this.forwarder = forwarder;
    waiting =
        Gauge.builder("isolume.dicom.waiting", () -> queue.state().waiting())
            .tag("queue", name)
            .register(Metrics.globalRegistry);
    oldest =
        Gauge.builder(
                "isolume.dicom.oldest.waiting.seconds",
                () ->
                    queue
                        .state()
                        .oldest()
                        .map(since -> Duration.between(since, Instant.now()).toSeconds())
                        .orElse(0L))
            .tag("queue", name)
            .register(Metrics.globalRegistry);
    thread = new Thread(this::work, "dicom-" + name);
    thread.setDaemon(true);
    thread.start();
  }

  /** Gives a delivery in flight three seconds. One that is aborted stays in the queue. */
  @Override
  public void close() {
    stopping = true;
    Metrics.globalRegistry.remove(waiting);
    Metrics.globalRegistry.remove(oldest);
    try {
      if (delivering) {
        thread.join(DRAIN.toMillis());
      }
      thread.interrupt();
      forwarder.abort();
      thread.join(DRAIN.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void work() {
    try {
      while (!stopping) {
        Long id = queue.next(IDLE);
        if (id == null) {
          forwarder.onIdle();
        } else {
          delivering = true;
          RequestIds.begin(name + "-" + id).run(() -> attempt(id));
          delivering = false;
        }
      }
      forwarder.onIdle();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void attempt(long id) {
    Path file = queue.path(id);
    String orderKey = "";
    try {
      if (Files.notExists(file)) {
        LOG.warn("{} was taken out of the queue by hand", file);
      } else {
        orderKey = forwarder.orderKey(file);
        requireItsTurn(id, orderKey);
        forwarder.deliver(file);
        count("delivered");
      }
      queue.delivered(id);
      if (unreachable) {
        unreachable = false;
        LOG.info("{} answers again", forwarder.address());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (Forwarder.Unreachable e) {
      count("unreachable");
      unreachable = true;
      if (queue.unreachable(e.withTheirWords()) == 1 && !stopping) {
        LOG.warn("The queue {} waits. {}", name, e.getMessage());
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      count("refused");
      if (queue.refused(id, orderKey, e) == 1 && !stopping) {
        LOG.warn("{} stays in the queue. {}", file, e.getMessage());
      }
    }
  }

  /** Otherwise the retry of an older version would overwrite this one. */
  private void requireItsTurn(long id, String orderKey) throws Forwarder.Refused {
    Optional<Long> older = queue.refusedBefore(id, orderKey);
    if (older.isPresent()) {
      throw new Forwarder.Refused(
          "It waits behind entry " + older.get() + ", an earlier instance with the same UID.",
          "",
          Forwarder.Refused.Kind.PASSING);
    }
  }

  private void count(String outcome) {
    Metrics.counter("isolume.dicom.deliveries", "queue", name, "outcome", outcome).increment();
  }
}
