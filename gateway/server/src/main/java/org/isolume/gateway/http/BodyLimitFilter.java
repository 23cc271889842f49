package org.isolume.gateway.http;

import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.body.ByteBody.SplitBackpressureMode;
import io.micronaut.http.filter.ServerFilterPhase;
import java.util.concurrent.atomic.AtomicLong;
import org.isolume.gateway.access.RequiredRole;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Holds an authorized request's body to its route's {@link BodyLimit}, and all bodies in memory to
 * a share of the heap. It counts a copy, so the body is still there for Micronaut to bind.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class BodyLimitFilter implements Ordered {
  private static final BodyBudget BUDGET = BodyBudget.ofHeap();

  @Override
  public int getOrder() {
    return ServerFilterPhase.SECURITY.after();
  }

  @RequestFilter
  Publisher<HttpRequest<?>> receive(ServerHttpRequest<?> request) {
    RouteDescription route = RouteDescription.of(request).orElse(null);
    if (route == null) {
      return Mono.just(request);
    }
    long limit = BUDGET.limit(route.maxBodyBytes());
    if (request.getContentLength() > limit) {
      throw tooLarge(limit);
    }
    if (route.role() == RequiredRole.ANYONE
        && request.getHeaders().contains(HttpHeaders.TRANSFER_ENCODING)) {
      throw new HttpProblem(411, "This address needs a Content-Length.");
    }
    if (!BodyBudget.covers(limit) || request.byteBody().expectedLength().orElse(-1) == 0) {
      return Mono.just(request);
    }
    AtomicLong taken = new AtomicLong();
    ActiveRequest active = ActiveRequest.of(request);
    active.onEnd(() -> BUDGET.giveBack(taken.get()));
    return Flux.from(
            request.byteBody().split(SplitBackpressureMode.FASTEST).toReadBufferPublisher())
        .doOnNext(
            piece -> {
              int bytes = piece.readable();
              piece.close();
              if (taken.get() + bytes > limit) {
                throw tooLarge(limit);
              }
              BUDGET.take(bytes);
              taken.addAndGet(bytes);
            })
        .then(Mono.<HttpRequest<?>>just(request))
        .publishOn(Schedulers.fromExecutor(active.eventLoop()));
  }

  private static HttpProblem tooLarge(long maxBytes) {
    String limit = maxBytes >= 1 << 20 ? (maxBytes >> 20) + " MiB" : maxBytes + " bytes";
    return new HttpProblem(413, "The request is larger than the " + limit + " allowed here.");
  }
}
