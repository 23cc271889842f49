package org.isolume.gateway.http;

import io.grpc.Context;
import io.micrometer.core.instrument.Timer;
import io.micronaut.core.propagation.ThreadPropagatedContextElement;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.server.netty.NettyHttpRequest;
import io.micronaut.web.router.RouteAttributes;
import io.micronaut.web.router.UriRouteInfo;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.isolume.gateway.config.GatewaySettings;
import org.isolume.rpc.Callers;
import org.isolume.rpc.RequestIds;

/**
 * The gRPC context of one HTTP request, and what must be released when the request ends.
 *
 * <p>Micronaut carries this element to whichever thread runs a filter or a controller. There it
 * attaches a context with the request's ID and caller, so that plain gRPC stubs act for that
 * caller. Until authentication the caller is anonymous, never {@link Callers#SYSTEM}. The context
 * is cancelled when the client hangs up or the request ends. Thread-safe.
 */
final class ActiveRequest implements ThreadPropagatedContextElement<ActiveRequest.Attachment> {
  private static final String ATTRIBUTE = ActiveRequest.class.getName();

  private final NettyHttpRequest<?> request;
  private final String address;
  private final String origin;
  private final Optional<RouteDescription> route;
  private final Context.CancellableContext context;
  private final Timer.Sample timing = Timer.start();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  record Attachment(Context attached, Context previous) {}

  private ActiveRequest(NettyHttpRequest<?> request, GatewaySettings settings) {
    this.request = request;
    origin = PublicOrigin.of(request, settings);
    address =
        settings
            .access()
            .proxies()
            .client(
                request.getRemoteAddress().getAddress(),
                request.getHeaders().getAll("X-Forwarded-For"));
    route =
        RouteAttributes.getRouteInfo(request).orElse(null) instanceof UriRouteInfo<?, ?> info
            ? Optional.of(RouteDescription.of(info))
            : Optional.empty();
    // Not the current context: on a pipelined connection that may be the previous request's.
    Context previous = Context.ROOT.attach();
    context = RequestIds.begin(request.getHeaders().get(RequestIds.HEADER)).withCancellation();
    Context.ROOT.detach(previous);
  }

  static ActiveRequest begin(NettyHttpRequest<?> request, GatewaySettings settings) {
    ActiveRequest active = new ActiveRequest(request, settings);
    request.setAttribute(ATTRIBUTE, active);
    var closed = request.getChannelHandlerContext().channel().closeFuture();
    ChannelFutureListener hungUp = unused -> active.context.cancel(null);
    closed.addListener(hungUp);
    active.onEnd(() -> closed.removeListener(hungUp));
    return active;
  }

  /** Empty for a request that was too malformed to reach the filters. */
  static Optional<ActiveRequest> find(HttpRequest<?> request) {
    return request.getAttribute(ATTRIBUTE, ActiveRequest.class);
  }

  static ActiveRequest of(HttpRequest<?> request) {
    return find(request).orElseThrow();
  }

  /** Kept here, since an error route replaces the request's own route attributes. */
  Optional<RouteDescription> route() {
    return route;
  }

  /** The request's context without its caller, for the gateway's own calls. */
  Context systemContext() {
    return context;
  }

  /**
   * Where a filter that waited for the body must continue. Micronaut's body buffer does not allow a
   * new reader, such as an argument's binder, from within its own callbacks.
   */
  Executor eventLoop() {
    return request.getChannelHandlerContext().executor();
  }

  /** The caller's, which may be behind a trusted proxy. */
  String address() {
    return address;
  }

  String origin() {
    return origin;
  }

  Timer.Sample timing() {
    return timing;
  }

  void onEnd(Runnable release) {
    var unused = ended.thenRun(release);
  }

  /** Keeps the idle timeout from closing the connection until the request ends. */
  void keepOpen() {
    ChannelPipeline pipeline = request.getChannelHandlerContext().pipeline();
    ChannelHandlerContext timeout = pipeline.context(IdleStateHandler.class);
    if (timeout == null) {
      return;
    }
    pipeline.addAfter(
        timeout.name(),
        null,
        new ChannelInboundHandlerAdapter() {
          @Override
          public void handlerAdded(ChannelHandlerContext added) {
            onEnd(
                () ->
                    added
                        .executor()
                        .execute(
                            () -> {
                              if (!added.isRemoved()) {
                                pipeline.remove(this);
                              }
                            }));
          }

          @Override
          public void userEventTriggered(ChannelHandlerContext next, Object event) {
            if (!(event instanceof IdleStateEvent)) {
              next.fireUserEventTriggered(event);
            }
          }
        });
  }

  /** Closes the connection, which tells the client that a streamed body is not whole. */
  void abort() {
    context.cancel(null);
    var unused = request.getChannelHandlerContext().channel().close();
  }

  /** Idempotent. */
  void end() {
    context.cancel(null);
    ended.complete(true);
  }

  @Override
  public Attachment updateThreadContext() {
    Context previous = context.attach();
    Context forCaller = Callers.as(Requests.caller(request));
    context.detach(previous);
    return new Attachment(forCaller, forCaller.attach());
  }

  @Override
  public void restoreThreadContext(Attachment attachment) {
    attachment.attached.detach(attachment.previous);
  }
}
