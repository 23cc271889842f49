package org.isolume.benchmarks.clut;

import io.grpc.stub.StreamObserver;
import org.isolume.services.common.Calls;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.ClutGrpc;
import org.isolume.v1.RegisterTransformRequest;
import org.isolume.v1.RegisterTransformResponse;

/** Sends each tile's pixels back as they came, on gRPC's generated stubs. */
final class Echo extends ClutGrpc.ClutImplBase {
  @Override
  public void registerTransform(
      RegisterTransformRequest source, StreamObserver<RegisterTransformResponse> replies) {
    Calls.unary(replies, RegisterTransformResponse::getDefaultInstance);
  }

  @Override
  public StreamObserver<ApplyRequest> applyTiles(StreamObserver<ApplyResponse> replies) {
    return new StreamObserver<>() {
      @Override
      public void onNext(ApplyRequest tile) {
        replies.onNext(ApplyResponse.newBuilder().setPixels(tile.getPixels()).build());
      }

      @Override
      public void onError(Throwable cancelled) {}

      @Override
      public void onCompleted() {
        replies.onCompleted();
      }
    };
  }
}
