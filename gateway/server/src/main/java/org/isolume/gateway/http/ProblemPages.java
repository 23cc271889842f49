package org.isolume.gateway.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.MutableHttpResponse;
import java.util.Optional;

/** A bean that shows problems to browsers, in place of their JSON. */
public interface ProblemPages {
  /** Asked for every problem outside {@code /api/}. Empty leaves the answer to the JSON. */
  Optional<MutableHttpResponse<?>> page(HttpRequest<?> request, HttpProblem problem);
}
