package org.isolume.gateway.http;

import io.grpc.Status;
import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.filter.ServerFilterPhase;
import io.micronaut.scheduling.TaskExecutors;
import jakarta.inject.Named;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.isolume.gateway.access.AccessControl;
import org.isolume.v1.Caller;

/** Refuses a caller who is limited to some sites, unless the route is {@link OpenToSites}. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class SiteFilter implements Ordered {
  private final AccessControl access;
  private final ExecutorService blocking;

  SiteFilter(AccessControl access, @Named(TaskExecutors.BLOCKING) ExecutorService blocking) {
    this.blocking = blocking;
    this.access = access;
  }

  /** Before the body is received. */
  @Override
  public int getOrder() {
    return ServerFilterPhase.SECURITY.order() + 1;
  }

  @RequestFilter
  CompletableFuture<HttpRequest<?>> check(HttpRequest<?> request) {
    Caller caller = Requests.caller(request);
    RouteDescription route = RouteDescription.of(request).orElse(null);
    if (caller.getSiteIdsCount() == 0 || route == null || route.openToSites()) {
      return CompletableFuture.completedFuture(request);
    }
    return CompletableFuture.supplyAsync(
        () -> {
          access.audit().record(caller, route.name(), "", Status.Code.PERMISSION_DENIED);
          throw HttpProblem.of(AccessControl.needsWholeFleet(caller, "").asRuntimeException());
        },
        ActiveRequest.of(request).systemContext().fixedContextExecutor(blocking));
  }
}
