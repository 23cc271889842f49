package org.isolume.rpc;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.BlockingClientCall;
import io.grpc.stub.ClientCalls;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.ClutGrpc;
import org.isolume.v1.RegisterTransformRequest;

/** Applies one transform, and sends it again by itself to any replica that lacks it. */
public final class ClutClient {
  private static final int TILES_IN_FLIGHT = 8;
  private static final int BYTES_IN_FLIGHT = 16 << 20;
  private static final int BUFFERED_BYTES = 2 << 20;

  private final Channel channel;
  private final RegisterTransformRequest source;
  private final String id;

  /** Registers the transform. */
  public ClutClient(Channel channel, RegisterTransformRequest source) {
    this.channel = channel;
    this.source = source;
    id = ClutGrpc.newBlockingStub(channel).registerTransform(source).getTransformId();
  }

  /** Transforms one frame. The request need not name the transform. */
  public ApplyResponse apply(ApplyRequest frame) {
    try {
      return ClientCalls.blockingUnaryCall(
          channel, ClutMethods.APPLY, CallOptions.DEFAULT, named(frame, false));
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() != Status.Code.NOT_FOUND) {
        throw e;
      }
      return ClientCalls.blockingUnaryCall(
          channel, ClutMethods.APPLY, CallOptions.DEFAULT, named(frame, true));
    }
  }

  /** Streams tiles, a few at a time, and hands over each reply in order on the calling thread. */
  public void applyTiles(Iterator<ApplyRequest> tiles, Consumer<ApplyResponse> replies)
      throws InterruptedException {
    Deque<ApplyRequest> unanswered = new ArrayDeque<>();
    try {
      try {
        stream(unanswered, tiles, replies, false);
      } catch (StatusException e) {
        if (e.getStatus().getCode() != Status.Code.NOT_FOUND) {
          throw e;
        }
        stream(unanswered, tiles, replies, true);
      }
    } catch (StatusException e) {
      throw e.getStatus().asRuntimeException(e.getTrailers());
    }
  }

  private void stream(
      Deque<ApplyRequest> unanswered,
      Iterator<ApplyRequest> tiles,
      Consumer<ApplyResponse> replies,
      boolean withSource)
      throws StatusException, InterruptedException {
    BlockingClientCall<ApplyRequest, ApplyResponse> call = openStream();
    Deque<ApplyRequest> unsent = new ArrayDeque<>(unanswered);
    boolean first = true;
    try {
      while (!unanswered.isEmpty() || tiles.hasNext()) {
        if (hasRoom(unanswered) && tiles.hasNext()) {
          unsent.add(tiles.next());
          unanswered.add(unsent.getLast());
        }
        // Waiting to write while a reply is due could stall both ends.
        if (!unsent.isEmpty()
            && write(
                call,
                named(unsent.element(), withSource && first),
                unsent.size() == unanswered.size())) {
          unsent.remove();
          first = false;
        } else {
          ApplyResponse reply = call.read();
          if (reply == null) {
            throw Status.INTERNAL
                .withDescription("The server left tiles unanswered.")
                .asException();
          }
          unanswered.remove();
          replies.accept(reply);
        }
      }
      call.halfClose();
      call.read();
    } finally {
      call.cancel("The client has stopped", null);
    }
  }

  /** Two tiles of any size keep both ends busy. */
  private static boolean hasRoom(Deque<ApplyRequest> unanswered) {
    long bytes = unanswered.stream().mapToLong(tile -> tile.getPixels().size()).sum();
    return unanswered.size() < (bytes < BYTES_IN_FLIGHT ? TILES_IN_FLIGHT : 2);
  }

  /** False if the call has no room. A call that has failed says why at the next read. */
  private static boolean write(
      BlockingClientCall<ApplyRequest, ApplyResponse> call, ApplyRequest tile, boolean wait)
      throws StatusException, InterruptedException {
    try {
      return wait ? call.write(tile) : call.write(tile, 0, TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      return false;
    }
  }

  BlockingClientCall<ApplyRequest, ApplyResponse> openStream() {
    return ClientCalls.blockingBidiStreamingCall(
        channel, ClutMethods.APPLY_TILES, CallOptions.DEFAULT.withOnReadyThreshold(BUFFERED_BYTES));
  }

  ApplyRequest named(ApplyRequest request, boolean withSource) {
    ApplyRequest.Builder builder = request.toBuilder().setTransformId(id);
    return (withSource ? builder.setSource(source) : builder).build();
  }
}
