package org.isolume.gateway.dashboard;

import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Banner;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Columns;
import org.isolume.gateway.dashboard.Component.Paragraph;
import org.isolume.gateway.http.Response;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetTask;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.RecordRunRequest;

/** Starts a calibration or a test at a display's workstation, or takes readings made by hand. */
record TestingPages(Services services) {
  void addTo(Routes routes) {
    DisplayTab.TEST.serve(routes, this::page);
    routes.post("/displays/{id}/tasks/{kind}", RequiredRole.PHYSICIST, this::start, this::page);
    routes.upload("/displays/{id}/runs", RequiredRole.PHYSICIST, this::recordRun, this::page);
    routes.post("/displays/{id}/light", RequiredRole.PHYSICIST, this::recordLight, this::page);
  }

  static boolean hasDaemon(DisplayOverview overview) {
    return !overview.getState().getDisplay().getKey().isEmpty();
  }

  static String starting(String displayId, FleetTask.Kind kind) {
    return Paths.display(displayId) + "/tasks/" + Labels.key(kind);
  }

  private Page page(PageRequest visit) {
    DisplayOverview overview = services.display(visit.id());
    String path = Paths.display(visit.id());
    Page page =
        DisplayTab.TEST
            .page(visit, overview)
            .add(new TaskPages(services).unfinished(visit, visit.id()));
    if (hasDaemon(overview)) {
      page.offer(SchedulePages.forDisplay(visit.id()));
      page.add(
          new Columns(
              new Card(
                  "Calibrate",
                  new Paragraph(
                      "The workstation measures the display, loads a new table and tests it. The table stays only if the display passes."),
                  calibrationForm(visit.id(), overview.getState().getCalibration().getSettings())),
              new Card(
                  "Test",
                  new Paragraph(
                      "The workstation measures the display as it is, and changes nothing."),
                  Inputs.post(
                      starting(visit.id(), FleetTask.Kind.VERIFY), "Start the test", reason()))));
    } else {
      page.add(
          Banner.notice(
              "No daemon looks after this display, so it cannot be calibrated from here. Add readings below."));
    }
    return page.add(
        new Card(
            "Add readings to the history",
            ReadingsForm.of(
                path + "/runs",
                "Judge and keep",
                measuredAt(),
                Field.text("meter", "Meter's model"),
                Field.text("serial", "Meter's serial number"))),
        new Card(
            "Add room light that was measured by hand",
            Inputs.post(
                path + "/light",
                "Keep",
                Field.number("lux", "Illuminance at the screen (lux)").required(),
                measuredAt())));
  }

  private static Field measuredAt() {
    return Field.of("datetime-local", "at", "Measured").hint("Empty means now");
  }

  private static Field reason() {
    return Field.text("reason", "Message").hint("Shown to the person at the screen");
  }

  private static Inputs calibrationForm(String displayId, CalibrationSettings last) {
    return Inputs.post(
        starting(displayId, FleetTask.Kind.CALIBRATE),
        "Start the calibration",
        Field.select(
                "target",
                "Target",
                Choices.of(
                    CalibrationTarget.CALIBRATION_TARGET_GSDF,
                    CalibrationTarget.CALIBRATION_TARGET_CSDF))
            .value(Labels.key(last.getTarget())),
        reason(),
        Field.number("white", "White (cd/m²)")
            .hint("Empty means the display's own")
            .value(last.hasMaxLuminance() ? Text.number(last.getMaxLuminance()) : ""),
        Field.number("ratio", "Luminance ratio")
            .hint("Empty means down to its own black")
            .value(last.hasLuminanceRatio() ? Text.number(last.getLuminanceRatio()) : ""));
  }

  private Response start(PageRequest visit) {
    FleetTask.Kind kind =
        FormValues.choice(visit.request().pathParameter("kind"), FleetTask.Kind.KIND_UNSPECIFIED);
    CreateTaskRequest.Builder request =
        CreateTaskRequest.newBuilder()
            .setDisplayId(visit.id())
            .setKind(kind)
            .setReason(visit.field("reason"));
    if (kind == FleetTask.Kind.CALIBRATE) {
      // What the form does not show, such as the bit depth, stays as it last was.
      CalibrationSettings.Builder settings =
          services.display(visit.id()).getState().getCalibration().getSettings().toBuilder()
              .setTarget(
                  FormValues.choice(
                      visit.field("target"), CalibrationTarget.CALIBRATION_TARGET_GSDF))
              .clearGrid()
              .clearMaxLuminance()
              .clearLuminanceRatio();
      visit.number("white", "White").ifPresent(settings::setMaxLuminance);
      visit.number("ratio", "The luminance ratio").ifPresent(settings::setLuminanceRatio);
      request.setSettings(settings);
    }
    return Response.redirect(Paths.task(services.tasks().createTask(request.build()).getId()));
  }

  private Response recordRun(PageRequest visit) {
    RecordRunRequest.Builder request =
        RecordRunRequest.newBuilder()
            .setDisplayId(visit.id())
            .setInput(
                ReadingsForm.read(visit, services.display(visit.id()).getState().getDisplay()));
    visit.time("at").ifPresent(request::setMeasuredAt);
    if (!(visit.field("meter") + visit.field("serial")).isEmpty()) {
      request
          .getMeterBuilder()
          .setModel(visit.field("meter"))
          .setSerialNumber(visit.field("serial"));
    }
    return Response.redirect(
        Paths.run(services.history().recordRun(request.build()).getRun().getId()));
  }

  private Response recordLight(PageRequest visit) {
    RecordRoomLightRequest.Builder request =
        RecordRoomLightRequest.newBuilder()
            .setDisplayId(visit.id())
            .setIlluminanceLux(
                visit
                    .number("lux", "The illuminance")
                    .orElseThrow(() -> new BadInputException("Give the illuminance in lux.")));
    visit.time("at").ifPresent(request::setMeasuredAt);
    services.history().recordRoomLight(request.build());
    return Response.redirect(Paths.display(visit.id()));
  }
}
