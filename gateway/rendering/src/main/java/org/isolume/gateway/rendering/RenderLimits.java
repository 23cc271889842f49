package org.isolume.gateway.rendering;

import io.grpc.Status;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.ReadLimits;

/**
 * The limits on the size and the number of concurrent renderings, which together use at most half
 * of the heap.
 *
 * <p>Thread-safe. A fair semaphore admits two renderings at a time; a caller that waits for a
 * minute gets RESOURCE_EXHAUSTED.
 */
final class RenderLimits {
  private static final int AT_ONCE = 2;
  private static final long WAIT_SECONDS = 60;
  private static final long BYTES = Runtime.getRuntime().maxMemory() / (2 * AT_ONCE);
  private static final int BYTES_PER_SAMPLE = 8;

  /** The largest instance. */
  static final int INSTANCE_BYTES = (int) Math.min(ReadLimits.WHOLE.maxBytes(), BYTES / 2);

  private final Semaphore permits = new Semaphore(AT_ONCE, true);

  /** Refuses a picture that would not fit. */
  static void require(long samples) {
    if (samples * BYTES_PER_SAMPLE > BYTES) {
      throw new BadInputException(
          Text.format(
              "A picture of %d million samples is past the limit of %d million that this much memory allows. Ask for a smaller one, or give Java more, as with ISOLUME_JAVA_OPTS=-Xmx8g.",
              samples / 1_000_000, BYTES / BYTES_PER_SAMPLE / 1_000_000));
    }
  }

  <T> T withPermit(Supplier<T> work) {
    try {
      if (!permits.tryAcquire(WAIT_SECONDS, TimeUnit.SECONDS)) {
        throw Status.RESOURCE_EXHAUSTED
            .withDescription("Too many pictures are being drawn. Try again.")
            .asRuntimeException();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Status.CANCELLED.withCause(e).asRuntimeException();
    }
    try {
      return work.get();
    } finally {
      permits.release();
    }
  }
}
