package org.isolume.gateway.rest;

import io.micronaut.context.ExecutionHandleLocator;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.MediaType;
import io.micronaut.security.authentication.Authentication;
import io.micronaut.security.rules.SecurityRule;
import io.micronaut.security.rules.SecurityRuleResult;
import io.micronaut.web.router.DefaultRouteBuilder;
import jakarta.inject.Singleton;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import org.isolume.gateway.api.RpcRoute;
import org.isolume.gateway.api.Rpcs;
import org.isolume.gateway.http.Requests;
import org.isolume.gateway.http.RouteDescription;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/** Adds each REST route in {@link Rpcs} to Micronaut's router, and is the rule for its role. */
@Singleton
@SuppressWarnings("overrides") // DefaultRouteBuilder implements varargs methods with arrays.
final class RestRoutes extends DefaultRouteBuilder implements SecurityRule<HttpRequest<?>> {
  RestRoutes(ExecutionHandleLocator locator) {
    super(locator);
    for (RpcRoute route : RpcRoute.all()) {
      // Micronaut's default pattern for a variable would refuse an ID with a + or a parenthesis.
      String template = RpcRoute.ROOT + route.rest().path().replace("}", ":[^/]+}");
      HttpMethod verb = HttpMethod.parse(route.rest().verb());
      for (HttpMethod method :
          verb == HttpMethod.GET ? List.of(verb, HttpMethod.HEAD) : List.of(verb)) {
        buildRoute(
                method,
                template,
                RestController.class,
                "call",
                HttpRequest.class,
                InputStream.class)
            .consumesAll()
            .produces(MediaType.ALL_TYPE);
      }
    }
  }

  static Optional<RpcRoute> find(HttpRequest<?> request) {
    return RouteDescription.of(request).flatMap(route -> RpcRoute.find(route.name()));
  }

  @Override
  public Publisher<SecurityRuleResult> check(
      HttpRequest<?> request, @Nullable Authentication authentication) {
    return Mono.just(
        find(request)
            .map(route -> route.rpc().requiredRole().admits(Requests.caller(request)))
            .map(admitted -> admitted ? SecurityRuleResult.ALLOWED : SecurityRuleResult.REJECTED)
            .orElse(SecurityRuleResult.UNKNOWN));
  }
}
