package org.isolume.gateway.server;

import com.google.common.io.Closeables;
import java.io.IOException;
import java.io.InputStream;
import org.isolume.gateway.http.HttpProblem;

/** A request's body, which is refused once it passes its route's limit. */
final class LimitedBody extends InputStream {
  private final InputStream source;
  private final long maxBytes;
  private final BodyBudget budget;
  private long bytes;
  private long taken;

  LimitedBody(InputStream source, long maxBytes, BodyBudget budget) {
    this.budget = budget;
    this.source = source;
    this.maxBytes = maxBytes;
  }

  static HttpProblem tooLarge(long maxBytes) {
    String limit = maxBytes >= 1 << 20 ? (maxBytes >> 20) + " MiB" : maxBytes + " bytes";
    return new HttpProblem(413, "The request is larger than the " + limit + " allowed here.");
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 1 ? one[0] & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    int count = source.read(into, offset, length);
    bytes += Math.max(count, 0);
    if (bytes > maxBytes) {
      throw tooLarge(maxBytes);
    }
    if (count > 0 && BodyBudget.covers(maxBytes)) {
      budget.take(count);
      taken += count;
    }
    return count;
  }

  /** For when the request has been answered, and what was read of it is no longer held. */
  void release() {
    budget.giveBack(taken);
    taken = 0;
    Closeables.closeQuietly(source);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
