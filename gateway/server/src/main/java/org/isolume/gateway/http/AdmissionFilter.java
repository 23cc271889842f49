package org.isolume.gateway.http;

import io.micronaut.core.annotation.Order;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.body.ByteBody.SplitBackpressureMode;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Refuses a request before any thread is spent on it: for an unsafe path, when too many are in
 * progress, or when the gateway is stopping.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(RequestContextFilter.ORDER + 2)
final class AdmissionFilter {
  private static final int MAX_IN_PROGRESS = 1_024;

  private final Semaphore slots = new Semaphore(MAX_IN_PROGRESS);
  private volatile boolean stopping;

  @RequestFilter
  CompletableFuture<HttpRequest<?>> admit(ServerHttpRequest<?> request) {
    String path = request.getUri().getPath();
    if (path == null
        || path.chars().anyMatch(Character::isISOControl)
        || Arrays.asList(path.split("[/\\\\]", -1)).contains("..")) {
      throw new HttpProblem(400, "A path may hold neither \"..\" nor a control character.");
    }
    long length = request.getContentLength();
    if (length <= 0 || length > RouteDescription.SMALL_BODY_BYTES) {
      return CompletableFuture.completedFuture(takeSlot(request));
    }
    // A small body is awaited first, so that a stranger who sends it slowly holds no slot.
    return request
        .byteBody()
        .split(SplitBackpressureMode.FASTEST)
        .buffer()
        .thenApplyAsync(
            copy -> {
              copy.close();
              return takeSlot(request);
            },
            ActiveRequest.of(request).eventLoop());
  }

  private HttpRequest<?> takeSlot(HttpRequest<?> request) {
    if (stopping || !slots.tryAcquire()) {
      throw new HttpProblem(503, "The gateway is busy or stopping. Try again.");
    }
    ActiveRequest.of(request).onEnd(slots::release);
    return request;
  }

  void refuseNewRequests() {
    stopping = true;
  }

  /** False if requests were still in progress at the timeout. */
  boolean awaitIdle(Duration timeout) throws InterruptedException {
    return slots.tryAcquire(MAX_IN_PROGRESS, timeout.toMillis(), TimeUnit.MILLISECONDS);
  }
}
