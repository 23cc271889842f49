package org.isolume.gateway.dicom.relay;

import io.micronaut.context.annotation.Requires;
import io.micronaut.core.annotation.Order;
import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import java.util.Optional;
import org.isolume.gateway.dicom.config.DicomSettings;
import org.isolume.gateway.http.HttpProblem;

/**
 * CORS for the named origins, on DICOMweb, the states and the report of a study alone: Micronaut's
 * own configuration would open every route. Cookies are not allowed across origins, so such a
 * viewer needs a bearer token.
 */
@ServerFilter({
  WebRelay.ROOT + "/**",
  "/viewer/state",
  "/api/v1/state",
  "/api/v1/workstations/*/state",
  "/api/v1/displays/*/state",
  "/api/v1/studies-read"
})
@Order(ViewerCorsFilter.ORDER)
@Requires(beans = DicomSettings.class)
final class ViewerCorsFilter {
  /** Before authentication, since a preflight has no credentials and a viewer must see a 401. */
  static final int ORDER = Ordered.HIGHEST_PRECEDENCE + 10;

  private final WebRelay relay;

  ViewerCorsFilter(WebRelay relay) {
    this.relay = relay;
  }

  @RequestFilter
  Optional<HttpResponse<?>> preflight(HttpRequest<?> request) {
    if (request.getMethod() != HttpMethod.OPTIONS
        || !request.getHeaders().contains(HttpHeaders.ACCESS_CONTROL_REQUEST_METHOD)) {
      return Optional.empty();
    }
    if (allowedOrigin(request).isEmpty()) {
      throw new HttpProblem(403, "This origin is not one that --viewer-origin names.");
    }
    MutableHttpResponse<?> response =
        HttpResponse.noContent()
            .header(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS, "GET, POST")
            // The wildcard does not cover Authorization.
            .header(HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS, "Authorization, *")
            .header(HttpHeaders.ACCESS_CONTROL_MAX_AGE, "600");
    allow(request, response);
    return Optional.of(response);
  }

  @ResponseFilter
  void allow(HttpRequest<?> request, MutableHttpResponse<?> response) {
    if (response.getHeaders().contains(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN)) {
      return;
    }
    response.header(HttpHeaders.VARY, HttpHeaders.ORIGIN);
    allowedOrigin(request)
        .ifPresent(
            origin ->
                response
                    .header(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin)
                    .header(HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS, "*"));
  }

  private Optional<String> allowedOrigin(HttpRequest<?> request) {
    return request.getHeaders().getOrigin().filter(relay::allows);
  }
}
