package org.isolume.gateway.server;

import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerStreamTracer;
import io.grpc.Status;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Cuts off a caller without credentials while a large message is still arriving. */
final class AnonymousSizeLimit extends ServerStreamTracer {
  static final Factory FACTORY =
      new Factory() {
        @Override
        public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
          return new AnonymousSizeLimit();
        }
      };

  /** For a service whose requests are tiny, and which answers only once it has one. */
  static final ServerInterceptor ON_EVERY_CALL =
      new ServerInterceptor() {
        @Override
        public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
          apply(status -> call.close(status, new Metadata()));
          return next.startCall(call, headers);
        }
      };

  private static final int MAX_BYTES = 64 << 10;
  private static final Context.Key<AnonymousSizeLimit> CURRENT = Context.key("size-limit");

  private final AtomicLong bytes = new AtomicLong();
  private final AtomicReference<@Nullable Consumer<Status>> end = new AtomicReference<>();

  /** Puts the current call under the limit. */
  static void apply(Consumer<Status> end) {
    AnonymousSizeLimit limit = CURRENT.get();
    limit.end.set(end);
    limit.inboundWireSize(0);
  }

  @Override
  public Context filterContext(Context context) {
    return context.withValue(CURRENT, this);
  }

  @Override
  public void inboundWireSize(long more) {
    Consumer<Status> limited = bytes.addAndGet(more) > MAX_BYTES ? end.getAndSet(null) : null;
    if (limited != null) {
      limited.accept(
          Status.RESOURCE_EXHAUSTED.withDescription("A call without credentials may send 64 KiB."));
    }
  }
}
