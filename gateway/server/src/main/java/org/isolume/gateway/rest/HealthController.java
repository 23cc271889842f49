package org.isolume.gateway.rest;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.security.annotation.Secured;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.http.ApiSummary;
import org.isolume.gateway.http.Responses;

/** Tells load balancers whether to send this gateway work. */
@Controller(produces = MediaType.ALL)
final class HealthController {
  private final Readiness readiness;

  HealthController(Readiness readiness) {
    this.readiness = readiness;
  }

  @Get("/health")
  @Secured(RoleNames.ANYONE)
  @ApiSummary(
      value = "Says whether this server should be sent work.",
      description =
          "200 with UP, or 503 with DOWN, as while it starts or stops or its database cannot be written.")
  HttpResponse<?> health() {
    boolean up = readiness.ready().getAsBoolean();
    return Responses.text(RestReplies.JSON, "{\"status\":\"" + (up ? "UP" : "DOWN") + "\"}\n")
        .status(up ? 200 : 503);
  }
}
