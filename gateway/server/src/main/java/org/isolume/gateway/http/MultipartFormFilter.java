package org.isolume.gateway.http;

import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.filter.ConditionalFilter;
import io.micronaut.http.filter.ServerFilterPhase;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;

/**
 * Refuses a multipart form that was cut short. Micronaut would bind it without its last field, and
 * a verdict on what is left could be wrong.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class MultipartFormFilter implements ConditionalFilter, Ordered {
  /** After the {@link CsrfFilter}. */
  @Override
  public int getOrder() {
    return ServerFilterPhase.SECURITY.after() + 2;
  }

  /** REST takes no forms, and says so itself. */
  @Override
  public boolean isEnabled(HttpRequest<?> request) {
    String type = request.getHeaders().findFirst(HttpHeaders.CONTENT_TYPE).orElse("");
    return type.matches("(?i)multipart/form-data.*") && !request.getPath().startsWith("/api/");
  }

  @RequestFilter
  @ExecuteOn(TaskExecutors.BLOCKING)
  void check(HttpRequest<?> request) {
    RouteDescription.of(request)
        .filter(route -> BodyBudget.covers(route.maxBodyBytes()))
        .ifPresent(route -> Form.of(request));
  }
}
