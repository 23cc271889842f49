package org.isolume.gateway.dashboard;

import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Actions;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Button;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Paragraph;
import org.isolume.gateway.dashboard.Component.Secret;
import org.isolume.gateway.dashboard.Component.Table;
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
record TokenPages(Services services) {
  void addTo(Routes routes) {
    AdminTab.TOKENS.serve(routes, visit -> tokens(visit, List.of()), this::createToken);
    AdminTab.ENROLMENT.serve(routes, visit -> enrolment(visit, List.of()), this::createCode);
    routes.post(
        AdminTab.TOKENS.path() + "/{id}/revoke",
        RequiredRole.ADMINISTRATOR,
        this::revoke,
        visit -> tokens(visit, List.of()));
  }

  private Page tokens(PageRequest visit, List<Component> made) {
    return AdminTab.TOKENS
        .page()
        .add(made)
        .add(
            new Card("", table(visit, false)),
            new Card(
                "Make a token",
                Inputs.post(
                    AdminTab.TOKENS.path(),
                    "Make the token",
                    Field.text("name", "What it is for").required().with("placeholder", "pacs"),
                    AccountPages.ROLE,
                    Field.number("days", "Valid for (days)")
                        .hint("Empty means until it is revoked"))));
  }

  private Response createToken(PageRequest visit) {
    CreateTokenResponse made =
        services
            .access()
            .createToken(
                CreateTokenRequest.newBuilder()
                    .setName(visit.field("name"))
                    .setRole(FormValues.choice(visit.field("role"), Role.ROLE_VIEWER))
                    .setValidDays(FormValues.whole(visit.field("days"), "The number of days"))
                    .build());
    Card secret =
        new Card(
            "The token for " + made.getToken().getName(),
            new Paragraph("Copy it now: it is not shown again. Send it as a bearer token."),
            new Secret(made.getSecret()));
    return PageRenderer.render(visit, tokens(visit, List.of(secret)));
  }

  private Page enrolment(PageRequest visit, List<Component> made) {
    String again = visit.isPosted() ? visit.field("workstation") : visit.query("workstation");
    Field place =
        again.isEmpty()
            ? new Choices(services).room("Not placed")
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
                Inputs.post(
                    AdminTab.ENROLMENT.path(),
                    "Make a code",
                    place,
                    Field.number("hours", "Valid for (hours)").value("24"))),
            new Card("Enrolled workstations", table(visit, true)));
  }

  private Response createCode(PageRequest visit) {
    EnrolmentCode code =
        services
            .access()
            .createEnrolment(
                CreateEnrolmentRequest.newBuilder()
                    .setRoomId(visit.field("room"))
                    .setWorkstationId(visit.field("workstation"))
                    .setValidHours(FormValues.whole(visit.field("hours"), "The number of hours"))
                    .build());
    Card secret =
        new Card(
            "Run this on the workstation",
            new Paragraph(
                "Put the gateway's gRPC address in place of HOST:PORT. The code works once, until "
                    + visit.minute(code.getExpireTime())
                    + "."),
            new Secret("isolume daemon enrol --server HOST:PORT --code " + code.getCode()));
    return PageRenderer.render(visit, enrolment(visit, List.of(secret)));
  }

  private Table table(PageRequest visit, boolean workstations) {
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
                new Label(visit.minute(token.getCreateTime()), token.getCreatedBy()),
                token.hasExpireTime() ? visit.when(token.getExpireTime()) : new Label("Never"),
                new Actions(
                    token.hasRevokeTime()
                        ? new Badge(
                            StatusStyle.UNKNOWN, "Revoked on " + visit.day(token.getRevokeTime()))
                        : new Button(
                            "Revoke",
                            AdminTab.TOKENS.path() + "/" + Paths.encode(token.getId()) + "/revoke",
                            "Revoke " + Text.quote(token.getName()) + "? This cannot be undone."))),
        "None.");
  }

  private Response revoke(PageRequest visit) {
    ApiToken token =
        services.access().revokeToken(RevokeTokenRequest.newBuilder().setId(visit.id()).build());
    return Response.redirect(
        (token.getRole() == Role.ROLE_WORKSTATION ? AdminTab.ENROLMENT : AdminTab.TOKENS).path());
  }
}
