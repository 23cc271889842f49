package org.isolume.gateway.rendering;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.StreamObserver;
import java.util.Arrays;
import java.util.function.Supplier;
import org.isolume.core.BadInputException;
import org.slf4j.LoggerFactory;

/**
 * Error handling for the rendering RPCs. An exception's message may quote an instance, so only its
 * location is logged.
 */
final class RenderCalls {
  private RenderCalls() {}

  static <T> void unary(StreamObserver<T> reply, Supplier<T> work) {
    try {
      reply.onNext(work.get());
      reply.onCompleted();
    } catch (BadInputException e) {
      reply.onError(Status.INVALID_ARGUMENT.withDescription(e.getMessage()).asException());
    } catch (StatusRuntimeException e) {
      reply.onError(e);
    } catch (OutOfMemoryError e) {
      reply.onError(
          Status.RESOURCE_EXHAUSTED
              .withDescription("There is too little memory for this picture.")
              .asException());
    } catch (RuntimeException e) {
      String fault = e.getClass().getSimpleName();
      LoggerFactory.getLogger(RenderCalls.class)
          .error(
              "Drawing failed: {} at {}",
              fault,
              Arrays.stream(e.getStackTrace()).limit(5).toList());
      reply.onError(
          Status.INTERNAL.withDescription("A fault in Isolume (" + fault + ").").asException());
    }
  }
}
