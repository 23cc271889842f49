package org.isolume.services.clut;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.function.Function;
import org.isolume.services.common.Calls;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;

/** Asks for a tile only when its reply can be sent, so that a slow reader costs no memory. */
final class TileStream implements StreamObserver<ApplyRequest> {
  private static final int SMALL_TILE_BYTES = 4 << 20;

  private final ServerCallStreamObserver<ApplyResponse> replies;
  private final Function<ApplyRequest, ApplyResponse> work;
  private boolean asked;
  private boolean ended;

  TileStream(
      ServerCallStreamObserver<ApplyResponse> replies, Function<ApplyRequest, ApplyResponse> work) {
    this.replies = replies;
    this.work = work;
    replies.disableAutoRequest();
    replies.setOnReadyThreshold(2 << 20);
    replies.setOnCancelHandler(() -> ended = true);
    replies.setOnReadyHandler(this::askIfReady);
  }

  @Override
  public void onNext(ApplyRequest tile) {
    asked = false;
    if (ended) {
      return;
    }
    try {
      if (tile.getPixels().size() <= SMALL_TILE_BYTES) {
        // The next one then arrives while this one is worked on.
        askIfReady();
      }
      replies.onNext(work.apply(tile));
      askIfReady();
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

  private void askIfReady() {
    if (!asked && !ended && replies.isReady()) {
      asked = true;
      replies.request(1);
    }
  }
}
