package org.isolume.gateway.server;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.grpc.Context;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.body.CloseableByteBody;
import io.micronaut.http.server.netty.NettyHttpRequest;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.isolume.gateway.access.OpenStreams;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Response;
import org.isolume.rpc.Callers;
import org.isolume.rpc.RequestIds;
import org.slf4j.LoggerFactory;

/** Moves each request from the server's event loop to a thread that may block, and back. */
final class HttpWorkers {
  private static final int MAX_THREADS = 1_024;
  private static final int CHUNK_BYTES = 64 << 10;

  /** A refused body of up to this size is read and dropped, so that the client hears why. */
  private static final long MAX_DROPPED_BYTES = 128 << 20;

  private final Dispatcher dispatcher;
  private final OpenStreams streams;
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          0,
          MAX_THREADS,
          1,
          TimeUnit.MINUTES,
          new SynchronousQueue<>(),
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("http-%d").build());

  HttpWorkers(Dispatcher dispatcher, OpenStreams streams) {
    this.dispatcher = dispatcher;
    this.streams = streams;
  }

  CompletableFuture<HttpResponse<?>> answer(NettyHttpRequest<?> request) {
    CompletableFuture<HttpResponse<?>> reply = new CompletableFuture<>();
    long length = request.getContentLength();
    if (length <= 0 || length > Exchange.SMALL_BODY_BYTES) {
      hand(request, () -> request.byteBody().toInputStream(), reply);
      return reply;
    }
    // A small body is gathered here, so that a stranger who sends it slowly holds no thread.
    return request
        .byteBody()
        .buffer()
        .thenCompose(
            body -> {
              byte[] bytes = body.toByteArray();
              hand(request, () -> new ByteArrayInputStream(bytes), reply);
              return reply;
            });
  }

  private void hand(
      NettyHttpRequest<?> request,
      Supplier<InputStream> body,
      CompletableFuture<HttpResponse<?>> reply) {
    Exchange exchange =
        new Exchange(
            request.getMethodName(),
            request.getNativeRequest().uri(),
            request.getRemoteAddress().getAddress().getHostAddress(),
            name -> Optional.ofNullable(request.getHeaders().get(name)),
            body);
    try {
      threads.execute(() -> work(request, exchange, reply));
    } catch (RejectedExecutionException e) {
      reply.complete(whole(request, dispatcher.busy().withHeader("Connection", "close")));
    }
  }

  void shut() {
    threads.shutdown();
  }

  void drain(Duration patience) {
    try {
      threads.awaitTermination(patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    threads.shutdownNow();
  }

  private void work(
      NettyHttpRequest<?> request, Exchange exchange, CompletableFuture<HttpResponse<?>> reply) {
    Channel connection = request.getChannelHandlerContext().channel();
    try (Context.CancellableContext context =
        RequestIds.begin(request.getHeaders().get(RequestIds.HEADER)).withCancellation()) {
      ChannelFutureListener hungUp = closed -> context.cancel(null);
      connection.closeFuture().addListener(hungUp);
      try {
        context.run(() -> respond(request, exchange, reply, context));
      } catch (RuntimeException | Error e) {
        reply.completeExceptionally(e);
      } finally {
        connection.closeFuture().removeListener(hungUp);
      }
    }
  }

  private void respond(
      NettyHttpRequest<?> request,
      Exchange exchange,
      CompletableFuture<HttpResponse<?>> reply,
      Context.CancellableContext context) {
    Response response;
    try {
      response = dispatcher.answer(exchange);
    } finally {
      exchange.dropRestOfBody();
    }
    if (response.status() >= 400 && exchange.declaredBytes() > MAX_DROPPED_BYTES) {
      response = response.withHeader("Connection", "close");
    }
    Response.Writer writer = response.writer();
    if (writer == null || exchange.method().equals("HEAD")) {
      reply.complete(whole(request, response));
      return;
    }
    BodyPublisher body = new BodyPublisher(request.byteBodyFactory().readBufferFactory(), context);
    reply.complete(wrap(response, request.byteBodyFactory().adapt(body)));
    boolean endless =
        response.headers().getOrDefault("Content-Type", "").startsWith("text/event-stream");
    Optional<Runnable> watched =
        exchange
            .credential()
            .map(held -> streams.watch(held, endless, status -> context.cancel(null)));
    try {
      Callers.as(exchange.caller()).call(() -> write(writer, body));
    } catch (Exception e) {
      if (!context.isCancelled()) {
        LoggerFactory.getLogger(HttpWorkers.class)
            .warn("A reply was cut short: {}", HttpProblem.of(e).getMessage());
      }
      // Closing without the last chunk tells the client that the body is not whole.
      var unused = request.getChannelHandlerContext().channel().close();
    } finally {
      watched.ifPresent(Runnable::run);
    }
  }

  private static boolean write(Response.Writer writer, BodyPublisher body)
      throws IOException, InterruptedException {
    OutputStream out = new BufferedOutputStream(body, CHUNK_BYTES);
    writer.writeTo(out);
    out.flush();
    body.complete();
    return true;
  }

  private static HttpResponse<?> whole(NettyHttpRequest<?> request, Response response) {
    return wrap(response, request.byteBodyFactory().adapt(response.content().toByteArray()));
  }

  private static HttpResponse<?> wrap(Response response, CloseableByteBody body) {
    MutableHttpResponse<?> head = HttpResponse.ok().status(response.status());
    response.headers().forEach(head::header);
    return head.body(body);
  }
}
