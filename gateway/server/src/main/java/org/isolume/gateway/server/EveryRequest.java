package org.isolume.gateway.server;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.server.annotation.PreMatching;
import io.micronaut.http.server.netty.NettyHttpRequest;
import java.util.concurrent.CompletableFuture;

/** Takes each request before Micronaut's router does, so that the route table alone answers. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Requires(beans = HttpWorkers.class)
final class EveryRequest {
  private final HttpWorkers workers;

  EveryRequest(HttpWorkers workers) {
    this.workers = workers;
  }

  @RequestFilter
  @PreMatching
  CompletableFuture<HttpResponse<?>> answer(HttpRequest<?> request) {
    return workers.answer((NettyHttpRequest<?>) request);
  }
}
