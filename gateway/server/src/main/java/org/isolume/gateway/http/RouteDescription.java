package org.isolume.gateway.http;

import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.security.annotation.Secured;
import io.micronaut.web.router.Router;
import io.micronaut.web.router.UriRouteInfo;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.api.RpcRoute;

/**
 * What the annotations, or the table of RPCs, say of a route in Micronaut's router.
 *
 * @param method GET for HEAD too
 * @param path such as {@code /displays/{id}}
 * @param role {@link RequiredRole#INTERNAL} for a route that names none
 * @param summary empty unless the route has an {@link ApiSummary}
 * @param query what its {@link ApiQuery} says
 */
public record RouteDescription(
    String method,
    String path,
    RequiredRole role,
    long maxBodyBytes,
    String summary,
    String description,
    List<String> query,
    boolean openToSites) {
  /** The largest body that needs no credentials. */
  static final int SMALL_BODY_BYTES = 16 << 10;

  private static final long DEFAULT_BODY_BYTES = 1 << 20;
  private static final Pattern VARIABLE_PATTERN = Pattern.compile(":[^}]*}");

  private static final ClassValue<Boolean> IN_OPEN_PACKAGE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> controller) {
          for (String name = controller.getPackageName();
              name.contains(".");
              name = name.substring(0, name.lastIndexOf('.'))) {
            Class<?> info = Class.forName(controller.getModule(), name + ".package-info");
            if (info != null && info.isAnnotationPresent(OpenToSites.class)) {
              return true;
            }
          }
          return false;
        }
      };

  /** Every route, once. */
  public static List<RouteDescription> all(Router router) {
    return router.uriRoutes().map(RouteDescription::of).distinct().toList();
  }

  /** The route that a request matched, if any. */
  public static Optional<RouteDescription> of(HttpRequest<?> request) {
    return ActiveRequest.find(request).flatMap(ActiveRequest::route);
  }

  static RouteDescription of(UriRouteInfo<?, ?> route) {
    String method = route.getHttpMethod() == HttpMethod.HEAD ? "GET" : route.getHttpMethodName();
    String path = VARIABLE_PATTERN.matcher(route.getUriMatchTemplate().toString()).replaceAll("}");
    var annotations = route.getAnnotationMetadata();
    RequiredRole role =
        RpcRoute.find(method + " " + path)
            .map(found -> found.rpc().requiredRole())
            .or(() -> annotations.stringValue(Secured.class).map(RoleNames::parse))
            .orElse(RequiredRole.INTERNAL);
    long maxBodyBytes =
        role == RequiredRole.ANYONE
            ? SMALL_BODY_BYTES
            : annotations.longValue(BodyLimit.class, "value").orElse(DEFAULT_BODY_BYTES);
    return new RouteDescription(
        method,
        path,
        role,
        maxBodyBytes,
        annotations.stringValue(ApiSummary.class).orElse(""),
        annotations.stringValue(ApiSummary.class, "description").orElse(""),
        List.of(annotations.stringValues(ApiQuery.class)),
        role == RequiredRole.ANYONE
            || annotations.hasAnnotation(OpenToSites.class)
            || IN_OPEN_PACKAGE.get(route.getDeclaringType()));
  }

  /** Such as {@code GET /displays/{id}}. Logged in place of the path, which may hold a UID. */
  public String name() {
    return method + " " + path;
  }
}
