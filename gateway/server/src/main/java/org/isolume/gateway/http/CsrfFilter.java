package org.isolume.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.filter.ServerFilterPhase;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.security.MessageDigest;
import org.isolume.gateway.access.Credential;
import org.isolume.gateway.access.RequiredRole;

/**
 * Keeps other sites from using a browser's session. A browser adds cookies by itself, whichever
 * site asks, but never a bearer token, so requests with a token are not checked.
 */
@ServerFilter(
    patterns = ServerFilter.MATCH_ALL_PATTERN,
    methods = {HttpMethod.POST, HttpMethod.PUT, HttpMethod.PATCH, HttpMethod.DELETE})
final class CsrfFilter implements Ordered {
  /** After the {@link BodyLimitFilter}, since the token may be in the body. */
  @Override
  public int getOrder() {
    return ServerFilterPhase.SECURITY.after() + 1;
  }

  @RequestFilter
  @ExecuteOn(TaskExecutors.BLOCKING)
  void check(HttpRequest<?> request) {
    RouteDescription route = RouteDescription.of(request).orElse(null);
    if (route == null || !Requests.credential(request).map(Credential::session).orElse(true)) {
      return;
    }
    if (!isSameOrigin(request)) {
      throw new HttpProblem(403, "This request came from another site.");
    }
    if (route.role() == RequiredRole.ANYONE) {
      return;
    }
    String given = request.getHeaders().get(Requests.CSRF_HEADER);
    if (given == null) {
      // A streamed body is not searched: it may be gigabytes long.
      given =
          BodyBudget.covers(route.maxBodyBytes()) ? Form.of(request).text(Requests.CSRF_FIELD) : "";
    }
    if (!MessageDigest.isEqual(
        given.getBytes(UTF_8), Requests.csrfToken(request).getBytes(UTF_8))) {
      throw new HttpProblem(403, "The request lacks this session's CSRF token. Reload the page.");
    }
  }

  private static boolean isSameOrigin(HttpRequest<?> request) {
    HttpHeaders headers = request.getHeaders();
    String host = headers.findFirst(HttpHeaders.HOST).orElse("");
    return headers
        .findFirst("Sec-Fetch-Site")
        .map(site -> site.equals("same-origin") || site.equals("none"))
        .or(
            () ->
                headers
                    .getOrigin()
                    .map(
                        origin ->
                            origin.equals(Requests.origin(request))
                                || origin.endsWith("://" + host)))
        .orElse(true);
  }
}
