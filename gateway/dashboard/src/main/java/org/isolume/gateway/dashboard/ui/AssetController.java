package org.isolume.gateway.dashboard.ui;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.security.annotation.Secured;
import java.util.Map;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Responses;

/**
 * The style sheet, script and icon. Micronaut's static resources have no ETag, and revalidate by a
 * date that a reproducible build keeps the same from one version to the next.
 */
@Controller(produces = MediaType.ALL)
@Secured(RoleNames.ANYONE)
final class AssetController {
  private static final Map<String, String> TYPES =
      Map.of(
          "dashboard.css",
          "text/css",
          "dashboard.js",
          "text/javascript",
          "screen-check.css",
          "text/css",
          "screen-check.js",
          "text/javascript",
          "icon.svg",
          "image/svg+xml");

  @Get("/assets/{name}")
  HttpResponse<?> asset(@PathVariable String name) {
    String type = TYPES.get(name);
    if (type == null) {
      throw new HttpProblem(404, "There is nothing at this address.");
    }
    return Responses.withEtag(Responses.text(type, PageRenderer.resource("assets/" + name)));
  }
}
