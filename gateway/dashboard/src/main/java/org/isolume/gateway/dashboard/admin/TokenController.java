package org.isolume.gateway.dashboard.admin;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.security.annotation.Secured;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.AdminTab;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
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
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.ApiToken;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.CreateTokenResponse;
import org.isolume.v1.ListTokensRequest;
import org.isolume.v1.RevokeTokenRequest;
import org.isolume.v1.Role;

/** Credentials for programs and for workstations. A secret is on the page that made it, only. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.ADMINISTRATOR)
record TokenController(Services services) {
  @Get("/admin/tokens")
  Page tokens(PageRequest request) {
    return tokens(request, List.of());
  }

  private Page tokens(PageRequest request, List<Component> made) {
    return AdminTab.TOKENS
        .page(request)
        .add(made)
        .add(
            new Card("", table(services, request, false)),
            new Card(
                "Make a token",
                HtmlForm.post(
                    AdminTab.TOKENS.path(),
                    "Make the token",
                    Field.text("name", "What it is for").required().with("placeholder", "pacs"),
                    Field.select(
                        "role",
                        "Role",
                        SelectOptions.of(
                            Role.ROLE_VIEWER,
                            Role.ROLE_STATES,
                            Role.ROLE_CLINICIAN,
                            Role.ROLE_PHYSICIST,
                            Role.ROLE_ADMINISTRATOR)),
                    new SiteChoice(services).field(List.of()),
                    Field.number("days", "Valid for (days)")
                        .hint("Empty means until it is revoked"))));
  }

  @Post("/admin/tokens")
  Page createToken(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> tokens(request));
    CreateTokenResponse made =
        services
            .access()
            .createToken(
                CreateTokenRequest.newBuilder()
                    .setName(form.text("name"))
                    .setRole(form.choice("role", Role.ROLE_VIEWER))
                    .addAllSites(SiteChoice.chosen(form))
                    .setValidDays(form.wholeNumber("days", "The number of days"))
                    .build());
    Card secret =
        new Card(
            "The token for " + made.getToken().getName(),
            new Paragraph("Copy it now: it is not shown again. Send it as a bearer token."),
            new Secret(made.getSecret()));
    return tokens(request, List.of(secret));
  }

  static Table table(Services services, PageRequest request, boolean workstations) {
    SiteChoice sites = new SiteChoice(services);
    return Table.of(
        List.of("Name", "Role", "Made", "Expires", ""),
        services
            .access()
            .listTokens(ListTokensRequest.newBuilder().setWorkstations(workstations).build())
            .getTokensList(),
        token ->
            List.of(
                Label.link(
                    token.getName(),
                    "",
                    workstations ? Paths.workstation(token.getWorkstationId()) : ""),
                sites.rights(token.getRole(), token.getSiteIdsList()),
                new Label(request.minute(token.getCreateTime()), token.getCreatedBy()),
                token.hasExpireTime()
                    ? request.timeCell(token.getExpireTime())
                    : new Label("Never"),
                new Actions(
                    token.hasRevokeTime()
                        ? new Badge(
                            StatusStyle.UNKNOWN, "Revoked on " + request.day(token.getRevokeTime()))
                        : new Button(
                            "Revoke",
                            AdminTab.TOKENS.path() + "/" + Paths.encode(token.getId()) + "/revoke",
                            "Revoke " + Text.quote(token.getName()) + "? This cannot be undone."))),
        "None.");
  }

  @Post("/admin/tokens/{id}/revoke")
  HttpResponse<?> revoke(PageRequest request, @PathVariable String id) {
    request.ifRefused(() -> tokens(request));
    ApiToken token =
        services.access().revokeToken(RevokeTokenRequest.newBuilder().setId(id).build());
    return Responses.redirect(
        (token.getRole() == Role.ROLE_WORKSTATION ? AdminTab.ENROLMENT : AdminTab.TOKENS).path());
  }
}
