package org.isolume.gateway.dashboard.fleet;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.ListEditor;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Response;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.ListMetersRequest;

/** The meters, and when each is due for calibration. */
public record MeterPages(Services services) {
  private static final String PATH = "/meters";
  private static final Duration SOON = Duration.ofDays(30);

  public void addTo(Routes routes) {
    routes.page(PATH, RequiredRole.VIEWER, this::page);
    routes.post(PATH, RequiredRole.PHYSICIST, this::save, this::page);
  }

  private List<FleetMeter> all() {
    return services.inventory().listMeters(ListMetersRequest.getDefaultInstance()).getMetersList();
  }

  private Page page(PageRequest request) {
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
                        request, RequiredRole.PHYSICIST, ListEditor.link(PATH, meter.getId()))),
            "No meters. One that a run names appears by itself.");
    FleetMeter edited =
        ListEditor.find(
            meters, FleetMeter::getId, ListEditor.id(request), FleetMeter.getDefaultInstance());
    return new Page(Section.METERS, "Meters", "A pass by a meter that is past its date is marginal")
        .add(
            ListEditor.layout(
                request, RequiredRole.PHYSICIST, table, "a meter", form(request, edited)));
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

  private Response save(PageRequest request) {
    FleetMeter.Builder meter =
        ListEditor.find(
                all(), FleetMeter::getId, request.field("id"), FleetMeter.getDefaultInstance())
            .toBuilder()
            .setModel(request.field("model"))
            .setSerialNumber(request.field("serial"))
            .setCertificate(request.field("certificate"))
            .setRetired(request.flag("retired"))
            .clearCalibratedAt()
            .clearCalibrationDueAt();
    request.time("calibrated").ifPresent(meter::setCalibratedAt);
    request.time("due").ifPresent(meter::setCalibrationDueAt);
    services.inventory().saveMeter(meter.build());
    return Response.redirect(PATH);
  }
}
