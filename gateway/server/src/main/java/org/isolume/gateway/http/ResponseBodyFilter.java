package org.isolume.gateway.http;

import io.micronaut.core.annotation.Order;
import io.micronaut.core.io.buffer.ReadBuffer;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.body.ByteBody;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.web.router.RouteAttributes;
import jakarta.inject.Named;
import java.io.InputStream;
import java.util.concurrent.ExecutorService;
import org.isolume.gateway.access.AccessControl;
import org.isolume.gateway.access.OpenStreams;
import org.reactivestreams.Publisher;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Answers conditional requests, and runs streamed bodies: on the blocking executor, and only as
 * long as the caller's credential is good.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(RequestContextFilter.ORDER + 1)
final class ResponseBodyFilter {
  private static final Logger LOG = LoggerFactory.getLogger(ResponseBodyFilter.class);

  private final OpenStreams streams;
  private final Scheduler blocking;

  ResponseBodyFilter(
      AccessControl access, @Named(TaskExecutors.BLOCKING) ExecutorService executor) {
    streams = access.streams();
    blocking = Schedulers.fromExecutorService(executor);
  }

  static boolean isStreamed(HttpResponse<?> response) {
    Object body = response.body();
    return body instanceof Responses.Chunks
        || body instanceof ByteBody
        || body instanceof Publisher
        || body instanceof InputStream;
  }

  @ResponseFilter
  void filter(HttpRequest<?> request, MutableHttpResponse<?> response) {
    if (isUnchanged(request, response)) {
      response.status(HttpStatus.NOT_MODIFIED).body(null);
    } else if (RouteAttributes.getHeadBody(response).orElse(null) instanceof byte[] body) {
      response.contentLength(body.length);
    } else if (isStreamed(response)) {
      ActiveRequest active = ActiveRequest.of(request);
      active.systemContext().addListener(cancelled -> active.end(), Runnable::run);
      boolean endless =
          response.getContentType().filter(MediaType.TEXT_EVENT_STREAM_TYPE::equals).isPresent();
      Requests.credential(request)
          .ifPresent(held -> active.onEnd(streams.watch(held, endless, status -> active.abort())));
      if (response.body() instanceof Responses.Chunks chunks) {
        var bodies = ((ServerHttpRequest<?>) request).byteBodyFactory();
        Flux<ReadBuffer> buffers =
            chunks.bytes().subscribeOn(blocking).map(bodies.readBufferFactory()::adapt);
        response.body(bodies.adapt(buffers.onErrorResume(cause -> cut(active, cause))));
      }
    }
  }

  private static Publisher<ReadBuffer> cut(ActiveRequest active, Throwable cause) {
    if (!active.systemContext().isCancelled()) {
      LOG.warn("A reply was cut short: {}", HttpProblem.of(cause).getMessage());
    }
    active.abort();
    return Flux.never();
  }

  /** RFC 9110, 13.1.2. */
  private static boolean isUnchanged(HttpRequest<?> request, HttpResponse<?> response) {
    String tag = response.header(HttpHeaders.ETAG);
    String held = request.getHeaders().get(HttpHeaders.IF_NONE_MATCH);
    return tag != null
        && held != null
        && response.code() == 200
        && Requests.isReadOnly(request)
        && (held.equals("*") || held.contains(tag));
  }
}
