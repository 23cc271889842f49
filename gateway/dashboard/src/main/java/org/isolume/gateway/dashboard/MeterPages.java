package org.isolume.gateway.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.http.Response;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.ListMetersRequest;

/** The meters, and when each is due for calibration. */
record MeterPages(Services services) {
  private static final String PATH = "/meters";
  private static final Duration SOON = Duration.ofDays(30);

  void addTo(Routes routes) {
    routes.page(PATH, RequiredRole.VIEWER, this::page);
    routes.post(PATH, RequiredRole.PHYSICIST, this::save, this::page);
  }

  private List<FleetMeter> all() {
    return services.inventory().listMeters(ListMetersRequest.getDefaultInstance()).getMetersList();
  }

  private Page page(PageRequest visit) {
    List<FleetMeter> meters = all();
    Table table =
        Table.of(
            List.of("Status", "Meter", "Calibrated", "Due", "Certificate", ""),
            meters,
            meter ->
                List.of(
                    status(visit, meter),
                    new Label(
                        meter.getModel(),
                        Labels.joined(
                            meter.getSerialNumber(), meter.getEmulated() ? "emulated" : "")),
                    new Label(visit.day(meter.getCalibratedAt())),
                    new Label(visit.day(meter.getCalibrationDueAt())),
                    new Label(meter.getCertificate()),
                    Editing.buttons(
                        visit, RequiredRole.PHYSICIST, Editing.link(PATH, meter.getId()))),
            "No meters. One that a run names appears by itself.");
    FleetMeter edited =
        Editing.find(meters, FleetMeter::getId, Editing.id(visit), FleetMeter.getDefaultInstance());
    return new Page(Section.METERS, "Meters", "A pass by a meter that is past its date is marginal")
        .add(Editing.layOut(visit, RequiredRole.PHYSICIST, table, "a meter", form(visit, edited)));
  }

  private static Badge status(PageRequest visit, FleetMeter meter) {
    if (meter.getRetired() || !meter.hasCalibrationDueAt()) {
      return new Badge(StatusStyle.UNKNOWN, meter.getRetired() ? "Retired" : "No date");
    }
    Duration left = Duration.between(Instant.now(), visit.local(meter.getCalibrationDueAt()));
    return left.isNegative()
        ? new Badge(StatusStyle.OVERDUE, "Overdue")
        : left.compareTo(SOON) < 0
            ? new Badge(StatusStyle.MARGINAL, "Due soon")
            : new Badge(StatusStyle.COMPLIANT, "In date");
  }

  private static Inputs form(PageRequest visit, FleetMeter meter) {
    return Inputs.post(
        PATH,
        "Save",
        Field.hidden("id", meter.getId()),
        Field.text("model", "Model").required().value(meter.getModel()),
        Field.text("serial", "Serial number").required().value(meter.getSerialNumber()),
        Field.of("date", "calibrated", "Calibrated")
            .value(visit.input(meter.getCalibratedAt(), false)),
        Field.of("date", "due", "Due")
            .hint("Empty means a year later")
            .value(visit.input(meter.getCalibrationDueAt(), false)),
        Field.text("certificate", "Laboratory and certificate").value(meter.getCertificate()),
        Field.flag("retired", "Status", "In use", "Retired", meter.getRetired()));
  }

  private Response save(PageRequest visit) {
    FleetMeter.Builder meter =
        Editing.find(all(), FleetMeter::getId, visit.field("id"), FleetMeter.getDefaultInstance())
            .toBuilder()
            .setModel(visit.field("model"))
            .setSerialNumber(visit.field("serial"))
            .setCertificate(visit.field("certificate"))
            .setRetired(visit.flag("retired"))
            .clearCalibratedAt()
            .clearCalibrationDueAt();
    visit.time("calibrated").ifPresent(meter::setCalibratedAt);
    visit.time("due").ifPresent(meter::setCalibrationDueAt);
    services.inventory().saveMeter(meter.build());
    return Response.redirect(PATH);
  }
}
