package org.isolume.rpc;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One ID that follows a request through every service and stands in each of its log lines. */
public final class RequestIds {
  /** The name of the header, in HTTP and in gRPC. */
  public static final String HEADER = "x-request-id";

  private static final Metadata.Key<String> KEY =
      Metadata.Key.of(HEADER, Metadata.ASCII_STRING_MARSHALLER);
  private static final Context.Key<String> CURRENT = Context.key(HEADER);
  private static final Pattern SAFE = Pattern.compile("[\\w.-]{1,64}");

  private RequestIds() {}

  /** The ID of the request that this thread is working on. */
  public static @Nullable String current() {
    return CURRENT.get();
  }

  /** A context for one request, with the caller's ID if that is safe to log, or else a new one. */
  public static Context begin(@Nullable String offered) {
    return Context.current()
        .withValue(
            CURRENT,
            offered != null && SAFE.matcher(offered).matches()
                ? offered
                : HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()));
  }

  /** Runs each call under {@link #begin}, and returns the ID in the trailers. Add it last. */
  public static ServerInterceptor receiving() {
    return new ServerInterceptor() {
      @Override
      public <Q, R> ServerCall.Listener<Q> interceptCall(
          ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        Context context = begin(headers.get(KEY));
        ServerCall<Q, R> answering =
            new SimpleForwardingServerCall<>(call) {
              @Override
              public void close(Status status, Metadata trailers) {
                replace(trailers, CURRENT.get(context));
                super.close(status, trailers);
              }
            };
        return Contexts.interceptCall(context, answering, headers, next);
      }
    };
  }

  /** Sends the current ID with each call. */
  public static ClientInterceptor sending() {
    return new ClientInterceptor() {
      @Override
      public <Q, R> ClientCall<Q, R> interceptCall(
          MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
        String id = current();
        return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
          @Override
          public void start(Listener<R> listener, Metadata headers) {
            replace(headers, id);
            super.start(listener, headers);
          }
        };
      }
    };
  }

  private static void replace(Metadata metadata, @Nullable String id) {
    if (id != null) {
      metadata.discardAll(KEY);
      metadata.put(KEY, id);
    }
  }
}
