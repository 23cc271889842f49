package org.isolume.services.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.health.v1.HealthGrpc;
import java.security.MessageDigest;
import org.isolume.rpc.Channels;

/** Refuses every call but a health check unless it carries the services' shared token. */
final class TokenCheck implements ServerInterceptor {
  private final byte[] expected;

  TokenCheck(String token) {
    expected = ("Bearer " + token).getBytes(UTF_8);
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    String given = headers.get(Channels.AUTHORIZATION);
    if (HealthGrpc.SERVICE_NAME.equals(call.getMethodDescriptor().getServiceName())
        || (given != null && MessageDigest.isEqual(given.getBytes(UTF_8), expected))) {
      return next.startCall(call, headers);
    }
    call.close(
        Status.UNAUTHENTICATED.withDescription("This service needs its token (ISOLUME_TOKEN)."),
        new Metadata());
    return new ServerCall.Listener<>() {};
  }
}
