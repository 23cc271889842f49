package org.isolume.services.clut;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.InputStream;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.isolume.services.common.Calls;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;

/** Asks for a tile only when its reply can be sent, so that a slow reader costs no memory. */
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
