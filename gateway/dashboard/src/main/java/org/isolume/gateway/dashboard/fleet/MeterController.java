package org.isolume.gateway.dashboard.fleet;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.ListEditor;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.ListMetersRequest;

/** The meters, and when each is due for calibration. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record MeterController(Services services) {
  private static final String PATH = "/meters";
  private static final Duration SOON = Duration.ofDays(30);

  private List<FleetMeter> all() {
    return services.inventory().listMeters(ListMetersRequest.getDefaultInstance()).getMetersList();
  }

  @Get(PATH)
  Page page(PageRequest request, @QueryValue(defaultValue = "") String edit) {
    List<FleetMeter> meters = all();
    Table table =
        Table.of(
            List.of("Status", "Meter", "Calibrated", "Due", "Certificate", ""),
            meters,
            meter ->
                List.of(
                    status(request, meter),
                    new Label(
                        meter.getModel(),
                        Labels.joined(
                            meter.getSerialNumber(), meter.getEmulated() ? "emulated" : "")),
                    new Label(request.day(meter.getCalibratedAt())),
                    new Label(request.day(meter.getCalibrationDueAt())),
                    new Label(meter.getCertificate()),
                    ListEditor.buttons(
                        request.hasRole(RequiredRole.PHYSICIST, ""),
                        ListEditor.link(PATH, meter.getId()))),
            "No meters. One that a run names appears by itself.");
    FleetMeter edited =
        ListEditor.find(meters, FleetMeter::getId, edit, FleetMeter.getDefaultInstance());
    return new Page(
            request,
            Section.METERS,
            "Meters",
            "A pass by a meter that is past its date is marginal, and past the use's grace it proves nothing")
        .add(
            ListEditor.layout(
                request.hasRole(RequiredRole.PHYSICIST, ""),
                edit,
                table,
                "a meter",
                form(request, edited)));
  }

  private static Badge status(PageRequest request, FleetMeter meter) {
    if (meter.getRetired() || !meter.hasCalibrationDueAt()) {
      return new Badge(StatusStyle.UNKNOWN, meter.getRetired() ? "Retired" : "No date");
    }
    Duration left = Duration.between(Instant.now(), request.zoned(meter.getCalibrationDueAt()));
    return left.isNegative()
        ? new Badge(StatusStyle.OVERDUE, "Overdue")
        : left.compareTo(SOON) < 0
            ? new Badge(StatusStyle.MARGINAL, "Due soon")
            : new Badge(StatusStyle.COMPLIANT, "In date");
  }

  private static HtmlForm form(PageRequest request, FleetMeter meter) {
    return HtmlForm.post(
        PATH,
        "Save",
        Field.hidden("id", meter.getId()),
        Field.version(meter.getVersion()),
        Field.text("model", "Model").required().value(meter.getModel()),
        Field.text("serial", "Serial number").required().value(meter.getSerialNumber()),
        Field.of("date", "calibrated", "Calibrated")
            .value(request.inputValue(meter.getCalibratedAt(), false)),
        Field.of("date", "due", "Due")
            .hint("Empty means a year later")
            .value(request.inputValue(meter.getCalibrationDueAt(), false)),
        Field.text("certificate", "Laboratory and certificate").value(meter.getCertificate()),
        Field.flag("retired", "Status", "In use", "Retired", meter.getRetired()));
  }

  @Post(PATH)
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> save(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> page(request, form.text("id")));
    FleetMeter.Builder meter =
        ListEditor.find(all(), FleetMeter::getId, form.text("id"), FleetMeter.getDefaultInstance())
            .toBuilder()
            .setModel(form.text("model"))
            .setSerialNumber(form.text("serial"))
            .setCertificate(form.text("certificate"))
            .setRetired(form.flag("retired"))
            .clearCalibratedAt()
            .clearCalibrationDueAt();
    if (!meter.getId().isEmpty()) {
      form.version().ifPresent(meter::setIfVersion);
    }
    form.time("calibrated", request.zone()).ifPresent(meter::setCalibratedAt);
    form.time("due", request.zone()).ifPresent(meter::setCalibrationDueAt);
    services.inventory().saveMeter(meter.build());
    return Responses.redirect(PATH);
  }
}
