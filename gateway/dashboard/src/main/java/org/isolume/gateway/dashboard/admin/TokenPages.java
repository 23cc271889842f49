package org.isolume.gateway.dashboard.admin;

import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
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
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRenderer;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Response;
import org.isolume.v1.ApiToken;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.CreateTokenResponse;
import org.isolume.v1.EnrolmentCode;
import org.isolume.v1.GetWorkstationRequest;
import org.isolume.v1.ListTokensRequest;
import org.isolume.v1.RevokeTokenRequest;
import org.isolume.v1.Role;

/** Credentials for programs and for workstations. A secret is on the page that made it, only. */
public record TokenPages(Services services) {
  public void addTo(Routes routes) {
    AdminTab.TOKENS.serve(routes, request -> tokens(request, List.of()), this::createToken);
    AdminTab.ENROLMENT.serve(routes, request -> enrolment(request, List.of()), this::createCode);
    routes.post(
        AdminTab.TOKENS.path() + "/{id}/revoke",
        RequiredRole.ADMINISTRATOR,
        this::revoke,
        request -> tokens(request, List.of()));
  }

  private Page tokens(PageRequest request, List<Component> made) {
    return AdminTab.TOKENS
        .page()
        .add(made)
        .add(
            new Card("", table(request, false)),
            new Card(
                "Make a token",
                HtmlForm.post(
                    AdminTab.TOKENS.path(),
                    "Make the token",
                    Field.text("name", "What it is for").required().with("placeholder", "pacs"),
                    AccountPages.ROLE,
                    Field.number("days", "Valid for (days)")
                        .hint("Empty means until it is revoked"))));
  }

  private Response createToken(PageRequest request) {
    CreateTokenResponse made =
        services
            .access()
            .createToken(
                CreateTokenRequest.newBuilder()
                    .setName(request.field("name"))
                    .setRole(FormValues.choice(request.field("role"), Role.ROLE_VIEWER))
                    .setValidDays(
                        FormValues.wholeNumber(request.field("days"), "The number of days"))
                    .build());
    Card secret =
        new Card(
            "The token for " + made.getToken().getName(),
            new Paragraph("Copy it now: it is not shown again. Send it as a bearer token."),
            new Secret(made.getSecret()));
    return PageRenderer.render(request, tokens(request, List.of(secret)));
  }

  private Page enrolment(PageRequest request, List<Component> made) {
    String again = request.isPosted() ? request.field("workstation") : request.query("workstation");
    Field place =
        again.isEmpty()
            ? new SelectOptions(services).room("Not placed")
            : Field.hidden("workstation", again);
    String title =
        again.isEmpty()
            ? "Enrol a workstation"
            : "Enrol "
                + services
                    .inventory()
                    .getWorkstation(
                        GetWorkstationRequest.newBuilder().setWorkstationId(again).build())
                    .getName()
                + " again, which revokes its old token";
    return AdminTab.ENROLMENT
        .page()
        .add(made)
        .add(
            new Card(
                title,
                HtmlForm.post(
                    AdminTab.ENROLMENT.path(),
                    "Make a code",
                    place,
                    Field.number("hours", "Valid for (hours)").value("24"))),
            new Card("Enrolled workstations", table(request, true)));
  }

  private Response createCode(PageRequest request) {
    EnrolmentCode code =
        services
            .access()
            .createEnrolment(
                CreateEnrolmentRequest.newBuilder()
                    .setRoomId(request.field("room"))
                    .setWorkstationId(request.field("workstation"))
                    .setValidHours(
                        FormValues.wholeNumber(request.field("hours"), "The number of hours"))
                    .build());
    Card secret =
        new Card(
            "Run this on the workstation",
            new Paragraph(
                "Put the gateway's gRPC address in place of HOST:PORT. The code works once, until "
                    + request.minute(code.getExpireTime())
                    + "."),
            new Secret("isolume daemon enrol --server HOST:PORT --code " + code.getCode()));
    return PageRenderer.render(request, enrolment(request, List.of(secret)));
  }

  private Table table(PageRequest request, boolean workstations) {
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
                new Label(Labels.of(token.getRole())),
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

  private Response revoke(PageRequest request) {
    ApiToken token =
        services.access().revokeToken(RevokeTokenRequest.newBuilder().setId(request.id()).build());
    return Response.redirect(
        (token.getRole() == Role.ROLE_WORKSTATION ? AdminTab.ENROLMENT : AdminTab.TOKENS).path());
  }
}
