package org.isolume.services.clut;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.InputStream;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.isolume.services.common.Calls;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;

/**
 * The server side of one ApplyTiles stream, with manual flow control.
 *
 * <p>At most one tile is requested at a time, and only while the reply stream is ready, so a slow
 * reader does not make the server buffer replies. Each tile gets one reply, in order. The first
 * error ends the stream.
 *
 * <p>gRPC serializes a call's callbacks, including the ready and cancel handlers, and all work is
 * done inside them. The fields therefore need no lock, and {@link TileBuffers} can be reused.
 */
final class TileStream implements StreamObserver<InputStream> {
  private static final int SMALL_TILE_BYTES = 4 << 20;

  private final ServerCallStreamObserver<ApplyResponse> replies;
  private final BiFunction<ApplyRequest, IntFunction<byte[]>, ApplyResponse> work;
  private final TileBuffers buffers = new TileBuffers();
  private boolean requested;
  private boolean ended;

  TileStream(
      ServerCallStreamObserver<ApplyResponse> replies,
      BiFunction<ApplyRequest, IntFunction<byte[]>, ApplyResponse> work) {
    this.replies = replies;
    this.work = work;
    replies.disableAutoRequest();
    replies.setOnReadyThreshold(2 << 20);
    replies.setOnCancelHandler(() -> ended = true);
    replies.setOnReadyHandler(this::requestIfReady);
  }

  @Override
  public void onNext(InputStream message) {
    requested = false;
    if (ended) {
      return;
    }
    try {
      ApplyRequest tile = buffers.parse(message);
      if (tile.getPixels().size() <= SMALL_TILE_BYTES) {
        // The next one then arrives while this one is worked on.
        requestIfReady();
      }
      replies.onNext(work.apply(tile, buffers::forReply));
      requestIfReady();
    } catch (RuntimeException e) {
      ended = true;
      replies.onError(Calls.status(e));
    }
  }

  @Override
  public void onError(Throwable cancelled) {
    ended = true;
  }

  @Override
  public void onCompleted() {
    if (!ended) {
      ended = true;
      replies.onCompleted();
    }
  }

  private void requestIfReady() {
    if (!requested && !ended && replies.isReady()) {
      requested = true;
      replies.request(1);
    }
  }
}
