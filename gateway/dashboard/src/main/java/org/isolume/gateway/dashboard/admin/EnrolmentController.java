package org.isolume.gateway.dashboard.admin;

import io.micronaut.core.bind.annotation.Bindable;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.gateway.GrpcPort;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.config.GatewaySettings;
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
import org.isolume.gateway.http.Requests;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.EnrolmentCode;
import org.isolume.v1.GetWorkstationRequest;
import org.isolume.v1.ListEnrolmentsRequest;
import org.isolume.v1.RevokeEnrolmentRequest;

/** Enrolment codes and the workstations' tokens. A code is on the page that made it, only. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.ADMINISTRATOR)
record EnrolmentController(Services services, GrpcPort grpcPort, GatewaySettings settings) {
  /** A Host header, held to what is safe in a command that somebody will paste. */
  private static final Pattern HOST = Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d+)?");

  @Get("/admin/enrolment")
  Page enrolment(PageRequest request, @QueryValue(defaultValue = "") String workstation) {
    return enrolment(request, workstation, List.of());
  }

  private Page enrolment(PageRequest request, String workstation, List<Component> made) {
    return AdminTab.ENROLMENT
        .page(request)
        .add(made)
        .add(
            workstation.isEmpty() ? formForNew(request) : formForKnown(workstation),
            new Card("Codes that have not expired", codes(request)),
            new Card("Enrolled workstations", TokenController.table(services, request, true)));
  }

  @Post("/admin/enrolment")
  Page createCode(PageRequest request, @Body @Bindable(defaultValue = "") FormValues form) {
    request.ifRefused(() -> enrolment(request, form.text("workstation")));
    EnrolmentCode code =
        services
            .access()
            .createEnrolment(
                CreateEnrolmentRequest.newBuilder()
                    .setSiteId(form.text("site"))
                    .setRoomId(form.text("room"))
                    .setWorkstationId(form.text("workstation"))
                    .setUses(form.wholeNumber("uses", "The number of workstations"))
                    .setValidHours(form.wholeNumber("hours", "The number of hours"))
                    .build());
    boolean once = code.getUses() == 1;
    Card secret =
        new Card(
            once ? "Run this on the workstation" : "Run this on each workstation",
            new Paragraph(
                "The code works %s, until %s, and is not shown again."
                    .formatted(
                        once ? "once" : code.getUses() + " times",
                        request.minute(code.getExpireTime()))),
            new Secret(
                "isolume daemon enrol --server " + address(request) + " --code " + code.getCode()),
            new Paragraph(
                "Add --computer, as root or an administrator, to enrol it for everyone who signs in to it."));
    return enrolment(request, form.text("workstation"), List.of(secret));
  }

  @Post("/admin/enrolment/{id}/revoke")
  HttpResponse<?> revoke(PageRequest request, @PathVariable String id) {
    request.ifRefused(() -> enrolment(request, ""));
    services
        .access()
        .revokeEnrolment(RevokeEnrolmentRequest.newBuilder().setEnrolmentId(id).build());
    return Responses.redirect(AdminTab.ENROLMENT.path());
  }

  /** The public gRPC address, or else the name by which users reach the gateway, with its port. */
  private String address(PageRequest request) {
    if (!settings.publicAddress().grpc().isEmpty()) {
      return settings.publicAddress().grpc();
    }
    Matcher host = HOST.matcher(Requests.origin(request.http()).replaceFirst("^https?://", ""));
    return (host.matches() ? host.group(1) : request.http().getServerAddress().getHostString())
        + ":"
        + grpcPort.number();
  }

  private Card formForNew(PageRequest request) {
    SelectOptions options = new SelectOptions(services);
    return form(
        "Enrol workstations",
        Field.number("uses", "How many workstations").value("1"),
        options.site(request, RequiredRole.ADMINISTRATOR, "That of the room, or none"),
        options.room(request, RequiredRole.ADMINISTRATOR, "To be placed later"),
        hours());
  }

  private Card formForKnown(String id) {
    String name =
        services
            .inventory()
            .getWorkstation(GetWorkstationRequest.newBuilder().setWorkstationId(id).build())
            .getName();
    return form(
        "Enrol " + name + " again, which revokes its old token",
        Field.hidden("workstation", id),
        hours());
  }

  private static Field hours() {
    return Field.number("hours", "Valid for (hours)").value("24");
  }

  private static Card form(String title, Field... fields) {
    return new Card(title, HtmlForm.post(AdminTab.ENROLMENT.path(), "Make a code", fields));
  }

  private Table codes(PageRequest request) {
    return Table.of(
        List.of("ID", "Used", "Place", "Expires", ""),
        services
            .access()
            .listEnrolments(ListEnrolmentsRequest.getDefaultInstance())
            .getEnrolmentsList(),
        code ->
            List.of(
                new Label(code.getId(), code.getCreatedBy()),
                new Label(code.getUsed() + " of " + code.getUses()),
                code.getRoomId().isEmpty()
                    ? new Label("Not placed")
                    : new Label(code.getSiteName(), code.getRoomName()),
                new Label(request.minute(code.getExpireTime())),
                new Actions(
                    code.hasRevokeTime()
                        ? new Badge(
                            StatusStyle.UNKNOWN, "Revoked on " + request.day(code.getRevokeTime()))
                        : new Button(
                            "Revoke the code",
                            AdminTab.ENROLMENT.path()
                                + "/"
                                + Paths.encode(code.getId())
                                + "/revoke",
                            "Revoke this code? The workstations that it enrolled stay enrolled."))),
        "None.");
  }
}
