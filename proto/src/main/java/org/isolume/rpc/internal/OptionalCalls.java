package org.isolume.rpc.internal;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Optional;
import java.util.function.Supplier;

/** Helpers for calls whose target may not exist. */
public final class OptionalCalls {
  private OptionalCalls() {}

  /** Empty where the answer is NOT_FOUND. */
  public static <T> Optional<T> unlessMissing(Supplier<T> call) {
    try {
      return Optional.of(call.get());
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() == Status.Code.NOT_FOUND) {
        return Optional.empty();
      }
      throw e;
    }
  }
}
