package org.isolume.gateway.dashboard.link;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.security.annotation.Secured;
import java.util.List;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.config.GatewaySettings;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Secret;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.CheckLink;
import org.isolume.v1.CreateCheckLinkRequest;
import org.isolume.v1.CreateCheckLinkResponse;
import org.isolume.v1.ListCheckLinksRequest;
import org.isolume.v1.RevokeCheckLinkRequest;

/** Makes, lists and revokes a display's links to the check in a browser. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.PHYSICIST)
record CheckLinkController(Services services, GatewaySettings settings) {
  private static final String PATH = "/displays/{id}/check-links";

  @Get(PATH)
  Page page(PageRequest request, @PathVariable String id) {
    return page(
        request,
        id,
        new Card(
            "Make a link",
            HtmlForm.post(
                path(id),
                "Make the link",
                Field.text("reader", "Reader").required().hint("Recorded as the observer"),
                Field.select(
                    "colors",
                    "Targets",
                    "As its use suggests",
                    List.of(
                        new Field.Option("grays", "Dark, middle and bright grays"),
                        new Field.Option("stains", "H&E colours"))),
                Field.number("hours", "Lasts for, in hours").value("72"))));
  }

  @Post(PATH)
  Page create(PageRequest request, @PathVariable String id, @Body FormValues form) {
    request.ifRefused(() -> page(request, id));
    CreateCheckLinkResponse made =
        services
            .checkLinks()
            .createCheckLink(
                CreateCheckLinkRequest.newBuilder()
                    .setDisplayId(id)
                    .setReader(form.text("reader"))
                    .setColors(form.choice("colors", CheckLink.Colors.COLORS_UNSPECIFIED))
                    .setHours(form.wholeNumber("hours", "The hours"))
                    .build());
    // Without a public URL, the browser knows the address best: a proxy may hide it from the
    // gateway.
    String origin =
        settings.publicAddress().link("").or(request.http().getHeaders()::getOrigin).orElse("");
    return page(
        request,
        id,
        new Card(
            "Send this link to " + made.getLink().getReader(),
            new Secret(origin + made.getPath()),
            new Paragraph(
                "It is shown only now. Whoever has it can take the check for this display until "
                    + request.minute(made.getLink().getExpiresAt())
                    + ", or until it is passed or has failed three times.")));
  }

  @Post(PATH + "/{link}/revoke")
  HttpResponse<?> revoke(@PathVariable String id, @PathVariable String link) {
    services
        .checkLinks()
        .revokeCheckLink(
            RevokeCheckLinkRequest.newBuilder().setDisplayId(id).setLink(link).build());
    return Responses.redirect(path(id));
  }

  private Page page(PageRequest request, String id, Card first) {
    return new Page(
            request,
            Section.FLEET,
            "Check by link",
            "For a reader with no meter, daemon or account. The result is a visual test, and never stands in for a measured one")
        .backTo(services.displayName(id), Paths.display(id))
        .add(
            first,
            new Card(
                "Links",
                Table.of(
                    List.of("Status", "Reader", "Targets", "Made", "Expires", "Attempts", ""),
                    services
                        .checkLinks()
                        .listCheckLinks(ListCheckLinksRequest.newBuilder().setDisplayId(id).build())
                        .getLinksList(),
                    link -> row(request, link),
                    "None has been made.")));
  }

  private static List<Component> row(PageRequest request, CheckLink link) {
    StatusStyle style =
        switch (link.getStatus()) {
          case PASSED -> StatusStyle.COMPLIANT;
          case FAILED -> StatusStyle.FAILED;
          default -> StatusStyle.PLAIN;
        };
    return List.of(
        new Badge(style, Labels.of(link.getStatus())),
        new Label(link.getReader()),
        new Label(link.getColors() == CheckLink.Colors.STAINS ? "H&E colours" : "Grays"),
        new Label(request.minute(link.getCreatedAt()), link.getCreatedBy()),
        request.timeCell(link.getExpiresAt()),
        new Label(Integer.toString(link.getAttempts())),
        link.getStatus() == CheckLink.Status.OPEN
            ? new Button(
                "Revoke",
                path(link.getDisplayId()) + "/" + link.getId() + "/revoke",
                "Revoke this link?")
            : new Label(""));
  }

  private static String path(String id) {
    return Paths.display(id) + "/check-links";
  }
}
