package org.isolume.rpc;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.protobuf.ProtoUtils;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;
import org.jspecify.annotations.Nullable;

/**
 * Carries a caller's identity from the gateway, which has checked it, to the services. They may
 * believe it because only a holder of the services' token can reach them.
 */
public final class Callers {
  /** Isolume itself: a call that no outside caller made, or one on a local database. */
  public static final Caller SYSTEM =
      Caller.newBuilder().setName("isolume:system").setRole(Role.ROLE_ADMINISTRATOR).build();

  private static final Metadata.Key<Caller> HEADER =
      Metadata.Key.of(
          "x-isolume-caller-bin", ProtoUtils.metadataMarshaller(Caller.getDefaultInstance()));
  private static final Context.Key<Caller> CURRENT = Context.keyWithDefault("caller", SYSTEM);

  private Callers() {}

  /** Who made the call that this thread is working on. */
  public static Caller current() {
    return CURRENT.get();
  }

  /** A context in which calls are made for this caller. */
  public static Context as(Caller caller) {
    return Context.current().withValue(CURRENT, caller);
  }

  /** For a service behind the gateway, never for a public door. */
  public static ServerInterceptor receiving() {
    return new ServerInterceptor() {
      @Override
      public <Q, R> ServerCall.Listener<Q> interceptCall(
          ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        @Nullable Caller caller = headers.get(HEADER);
        return Contexts.interceptCall(as(caller == null ? SYSTEM : caller), call, headers, next);
      }
    };
  }

  /** Sends the current caller with each call. */
  public static ClientInterceptor sending() {
    return new ClientInterceptor() {
      @Override
      public <Q, R> ClientCall<Q, R> interceptCall(
          MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
        Caller caller = current();
        return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
          @Override
          public void start(Listener<R> listener, Metadata headers) {
            headers.discardAll(HEADER);
            headers.put(HEADER, caller);
            super.start(listener, headers);
          }
        };
      }
    };
  }
}
