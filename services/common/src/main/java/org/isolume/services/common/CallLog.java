package org.isolume.services.common;

import io.grpc.Context;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs how each call ended. It leaves out the status's text, which may quote a user's data. */
final class CallLog implements ServerInterceptor {
  private static final Logger LOG = LoggerFactory.getLogger(CallLog.class);

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    if (!LOG.isDebugEnabled()) {
      return next.startCall(call, headers);
    }
    long start = System.nanoTime();
    Context request = Context.current();
    return next.startCall(
        new SimpleForwardingServerCall<>(call) {
          @Override
          public void close(Status status, Metadata trailers) {
            request.run(
                () ->
                    LOG.debug(
                        "{} {} in {} ms",
                        getMethodDescriptor().getFullMethodName(),
                        status.getCode(),
                        (System.nanoTime() - start) / 1_000_000));
            super.close(status, trailers);
          }
        },
        headers);
  }
}
