package org.isolume.rpc;

import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;

/**
 * Transforms tiles for several threads at once, over streams that it keeps open. Unlike a call for
 * each tile, those stay far below a gateway's rate limit.
 *
 * <p>A stream is either idle here or used by one thread, for one tile and its reply. One that fails
 * is cancelled and never used again.
 */
public final class TileStreams implements AutoCloseable {
  private final ClutClient client;
  private final Deque<BlockingClientCall<ApplyRequest, ApplyResponse>> idle =
      new ConcurrentLinkedDeque<>();

  public TileStreams(ClutClient client) {
    this.client = client;
  }

  /** The request need not name the transform. */
  public ApplyResponse apply(ApplyRequest tile) {
    try {
      BlockingClientCall<ApplyRequest, ApplyResponse> call = idle.poll();
      try {
        return exchange(call == null ? client.openStream() : call, client.named(tile, false));
      } catch (StatusException e) {
        if (e.getStatus().getCode() != Status.Code.NOT_FOUND) {
          throw e;
        }
        return exchange(client.openStream(), client.named(tile, true));
      }
    } catch (StatusException e) {
      throw e.getStatus().asRuntimeException(e.getTrailers());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Status.CANCELLED.withCause(e).asRuntimeException();
    }
  }

  /** Ends the idle streams, and waits for the server to do the same. */
  @Override
  public void close() {
    for (var call = idle.poll(); call != null; call = idle.poll()) {
      try {
        call.halfClose();
        call.read();
      } catch (StatusException e) {
        // Every tile has had its reply.
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } finally {
        call.cancel("The client has stopped", null);
      }
    }
  }

  private ApplyResponse exchange(
      BlockingClientCall<ApplyRequest, ApplyResponse> call, ApplyRequest tile)
      throws StatusException, InterruptedException {
    ApplyResponse reply = null;
    try {
      // A call that has failed says why at the read.
      call.write(tile);
      reply = call.read();
      if (reply == null) {
        throw Status.INTERNAL.withDescription("The server left a tile unanswered.").asException();
      }
      return reply;
    } finally {
      if (reply == null) {
        call.cancel("The client has stopped", null);
      } else {
        idle.push(call);
      }
    }
  }
}
