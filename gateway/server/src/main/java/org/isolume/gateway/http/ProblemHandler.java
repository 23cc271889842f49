package org.isolume.gateway.http;

import com.google.gson.JsonObject;
import com.google.protobuf.ByteString;
import io.micronaut.core.convert.exceptions.ConversionErrorException;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Error;
import io.micronaut.http.exceptions.ContentLengthExceededException;
import io.micronaut.http.exceptions.HttpStatusException;
import io.micronaut.http.server.exceptions.NotAllowedException;
import io.micronaut.http.server.exceptions.NotFoundException;
import io.micronaut.security.authentication.AuthorizationException;
import io.micronaut.web.router.exceptions.UnsatisfiedRouteException;
import io.netty.handler.codec.DecoderException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isolume.gateway.access.AccessControl;
import org.isolume.rpc.RequestIds;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers whatever a filter, the router or a controller throws: RFC 9457 JSON, or a page. */
@Controller(produces = MediaType.ALL)
final class ProblemHandler {
  private static final Logger LOG = LoggerFactory.getLogger(ProblemHandler.class);

  private final AccessControl access;
  private final Optional<ProblemPages> pages;

  ProblemHandler(AccessControl access, Optional<ProblemPages> pages) {
    this.access = access;
    this.pages = pages;
  }

  @Error(global = true)
  HttpResponse<?> answer(HttpRequest<?> request, Throwable thrown) {
    if (thrown instanceof NotAllowedException wrong) {
      String allowed =
          wrong.getAllowedMethods().stream()
              .filter(method -> !method.equals("HEAD"))
              .sorted()
              .collect(Collectors.joining(", "));
      return show(request, new HttpProblem(405, "This address takes " + allowed + "."))
          .header(HttpHeaders.ALLOW, allowed);
    }
    return show(request, problem(request, thrown));
  }

  private HttpProblem problem(HttpRequest<?> request, Throwable thrown) {
    Optional<RouteDescription> route = RouteDescription.of(request);
    if (thrown instanceof AuthorizationException && route.isPresent()) {
      return HttpProblem.of(
          access.deny(Requests.caller(request), route.get().role(), route.get().name()));
    } else if (thrown instanceof NotFoundException) {
      return new HttpProblem(404, "There is nothing at this address.");
    } else if (thrown instanceof ContentLengthExceededException) {
      return new HttpProblem(413, String.valueOf(thrown.getMessage()));
    } else if (thrown instanceof HttpStatusException refusal) {
      return new HttpProblem(refusal.getStatus().getCode(), refusal.getStatus().getReason() + ".");
    } else if (thrown instanceof UnsatisfiedRouteException
        || thrown instanceof ConversionErrorException
        || thrown instanceof DecoderException
        || thrown instanceof URISyntaxException) {
      return new HttpProblem(
          400, "The address, a parameter or the form is malformed or incomplete.");
    } else if (thrown instanceof IOException || thrown instanceof UncheckedIOException) {
      LOG.warn(
          "{} was broken off: {}", route.map(RouteDescription::name).orElse(""), thrown.toString());
      return new HttpProblem(503, "The request was broken off.");
    }
    return HttpProblem.of(thrown);
  }

  private MutableHttpResponse<?> show(HttpRequest<?> request, HttpProblem problem) {
    if (pages.isPresent()
        && ActiveRequest.find(request).isPresent()
        && !request.getPath().startsWith("/api/")) {
      try {
        Optional<MutableHttpResponse<?>> page = pages.get().page(request, problem);
        if (page.isPresent()) {
          return page.get();
        }
      } catch (RuntimeException e) {
        LOG.warn("A problem has no page: {}", e.toString());
      }
    }
    JsonObject body = new JsonObject();
    body.addProperty("status", problem.status());
    body.addProperty("detail", problem.getMessage());
    body.addProperty("requestId", RequestIds.current());
    MutableHttpResponse<?> response =
        Responses.bytes("application/problem+json", ByteString.copyFromUtf8(body + "\n"))
            .status(problem.status());
    return switch (problem.status()) {
      case 401 -> response.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer realm=\"Isolume\"");
      case 429, 503 -> response.header(HttpHeaders.RETRY_AFTER, "2");
      default -> response;
    };
  }
}
