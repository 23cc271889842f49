package org.isolume.gateway.server;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import com.google.protobuf.ByteString;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isolume.gateway.GatewayPart;
import org.isolume.gateway.access.AccessControl;
import org.isolume.gateway.access.Credential;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Response;
import org.isolume.gateway.http.Route;
import org.isolume.rpc.Callers;
import org.isolume.rpc.RequestIds;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a request past every check to its route's handler, and always has an answer. */
final class Dispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
  private static final Map<String, String> SECURITY_HEADERS =
      Map.of(
          "Content-Security-Policy",
              "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self';"
                  + " frame-ancestors 'none'",
          "X-Content-Type-Options", "nosniff",
          "X-Frame-Options", "DENY",
          "Referrer-Policy", "same-origin",
          "Cache-Control", "no-store");

  private final RouteTable table;
  private final AccessControl gatekeeper;
  private final List<GatewayPart> parts;
  private final boolean tls;

  Dispatcher(List<Route> routes, AccessControl gatekeeper, List<GatewayPart> parts, boolean tls) {
    table = new RouteTable(routes);
    this.gatekeeper = gatekeeper;
    this.parts = parts;
    this.tls = tls;
  }

  Response answer(Exchange request) {
    Timer.Sample timing = Timer.start();
    // The route and not the path is logged and counted, since a path may hold a patient's UID.
    String action = "unknown";
    Response response;
    try {
      List<RouteTable.Match> matches = table.matches(request.rawPath());
      String method = request.method().equals("HEAD") ? "GET" : request.method();
      Optional<RouteTable.Match> match =
          matches.stream().filter(each -> each.route().method().equals(method)).findFirst();
      if (match.isEmpty()) {
        response = noRoute(request, matches);
      } else {
        Route route = match.get().route();
        action = route.method() + " " + route.path();
        request.routed(
            match.get().parameters(),
            route.permit() == RequiredRole.ANYONE
                ? Exchange.SMALL_BODY_BYTES
                : route.maxBodyBytes());
        admit(request, route, action);
        response =
            unlessUnchanged(
                request, Callers.as(request.caller()).call(() -> route.handler().handle(request)));
      }
    } catch (IOException e) {
      LOG.warn("{} was broken off: {}", action, e.toString());
      response = problem(request, new HttpProblem(503, "The request was broken off."));
    } catch (Exception | StackOverflowError e) {
      response = problem(request, HttpProblem.of(e));
    }
    String status = String.valueOf(response.status());
    timing.stop(Metrics.timer("isolume.http.requests", "route", action, "status", status));
    LOG.debug("{} by {}: {}", action, request.caller().getName(), status);
    return finish(response);
  }

  /** For when no worker is free. */
  Response busy() {
    return finish(json(new HttpProblem(503, "The gateway is busy or stopping. Try again.")));
  }

  private void admit(Exchange request, Route route, String action) throws IOException {
    Credential credential = request.credential().orElse(null);
    request.admitted(
        gatekeeper.admit(credential, request.caller().getAddress(), route.permit(), action));
    request.requireRoomForBody();
    if (route.permit() == RequiredRole.ANYONE && request.header("Transfer-Encoding").isPresent()) {
      throw new HttpProblem(411, "This address needs a Content-Length.");
    }
    // A browser adds cookies by itself, whichever site asks, but never a bearer token.
    if (!route.method().equals("GET") && (credential == null || credential.session())) {
      BrowserSessions.requireSameOrigin(request);
      if (route.permit() != RequiredRole.ANYONE) {
        BrowserSessions.requireCsrfToken(request);
      }
    }
  }

  private Response noRoute(Exchange request, List<RouteTable.Match> matches) {
    request.admitted(
        gatekeeper.admit(
            request.credential().orElse(null),
            request.caller().getAddress(),
            RequiredRole.ANYONE,
            ""));
    if (matches.isEmpty()) {
      return problem(request, new HttpProblem(404, "There is nothing at this address."));
    }
    String allowed =
        matches.stream().map(match -> match.route().method()).distinct().collect(joining(", "));
    return problem(request, new HttpProblem(405, "This address takes " + allowed + "."))
        .withHeader("Allow", allowed);
  }

  /** RFC 9110, 13.1.2. */
  private static Response unlessUnchanged(Exchange request, Response response) {
    String tag = response.headers().get("ETag");
    boolean unchanged =
        tag != null
            && response.status() == 200
            && (request.method().equals("GET") || request.method().equals("HEAD"))
            && request
                .header("If-None-Match")
                .filter(held -> held.equals("*") || held.contains(tag))
                .isPresent();
    return unchanged ? new Response(304, response.headers(), ByteString.EMPTY, null) : response;
  }

  private Response problem(Exchange request, HttpProblem problem) {
    if (request.header("Accept").orElse("").contains("text/html")
        && !request.target().startsWith("/api/")) {
      try {
        Optional<Response> page =
            Callers.as(request.caller())
                .call(
                    () ->
                        parts.stream()
                            .flatMap(part -> part.problemPage(request, problem).stream())
                            .findFirst());
        if (page.isPresent()) {
          return page.get();
        }
      } catch (Exception e) {
        LOG.warn("A problem has no page: {}", e.toString());
      }
    }
    return json(problem);
  }

  /** RFC 9457. */
  private static Response json(HttpProblem problem) {
    JsonObject body = new JsonObject();
    body.addProperty("status", problem.status());
    body.addProperty("detail", problem.getMessage());
    body.addProperty("requestId", RequestIds.current());
    Response response =
        Response.bytes("application/problem+json", ByteString.copyFromUtf8(body + "\n"))
            .withStatus(problem.status());
    return switch (problem.status()) {
      case 401 -> response.withHeader("WWW-Authenticate", "Bearer realm=\"Isolume\"");
      case 429, 503 -> response.withHeader("Retry-After", "2");
      default -> response;
    };
  }

  private Response finish(Response response) {
    Map<String, String> headers = new HashMap<>(SECURITY_HEADERS);
    if (tls) {
      headers.put("Strict-Transport-Security", "max-age=31536000");
    }
    String id = RequestIds.current();
    if (id != null) {
      headers.put(RequestIds.HEADER, id);
    }
    headers.putAll(response.headers());
    return new Response(response.status(), headers, response.content(), response.writer());
  }
}
