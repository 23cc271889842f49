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
 * The style sheets, scripts and icon. Micronaut's static resources have no ETag, and revalidate by
 * a date that a reproducible build keeps the same from one version to the next.
 */
@Controller(produces = MediaType.ALL)
@Secured(RoleNames.ANYONE)
final class AssetController {
  private static final Map<String, String> TYPES =
      Map.of("css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  @Get("/assets/{name}")
  HttpResponse<?> asset(@PathVariable String name) {
    String type =
        name.matches("[a-z-]+\\.[a-z]+") ? TYPES.get(name.replaceFirst(".*\\.", "")) : null;
    if (type == null || AssetController.class.getResource("assets/" + name) == null) {
      throw new HttpProblem(404, "There is nothing at this address.");
    }
    return Responses.withEtag(Responses.text(type, PageRenderer.resource("assets/" + name)));
  }
}
