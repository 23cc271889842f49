package org.isolume.gateway.dashboard.fleet;

import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Columns;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Response;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetTask;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.RecordRunRequest;

/** Starts a calibration or a test at a display's workstation, or takes readings made by hand. */
public record TestingPages(Services services) {
  public void addTo(Routes routes) {
    DisplayTab.TEST.serve(routes, this::page);
    routes.post("/displays/{id}/tasks/{kind}", RequiredRole.PHYSICIST, this::start, this::page);
    routes.upload("/displays/{id}/runs", RequiredRole.PHYSICIST, this::recordRun, this::page);
    routes.post("/displays/{id}/light", RequiredRole.PHYSICIST, this::recordLight, this::page);
  }

  public static boolean hasDaemon(DisplayOverview overview) {
    return !overview.getState().getDisplay().getKey().isEmpty();
  }

  static String startPath(String displayId, FleetTask.Kind kind) {
    return Paths.display(displayId) + "/tasks/" + Labels.key(kind);
  }

  private Page page(PageRequest request) {
    DisplayOverview overview = services.display(request.id());
    String path = Paths.display(request.id());
    Page page =
        DisplayTab.TEST
            .page(request, overview)
            .add(new TaskPages(services).unfinished(request, request.id()));
    if (hasDaemon(overview)) {
      page.addActions(SchedulePages.forDisplay(request.id()));
      page.add(
          new Columns(
              new Card(
                  "Calibrate",
                  new Paragraph(
                      "The workstation measures the display, loads a new table and tests it. The table stays only if the display passes."),
                  calibrationForm(
                      request.id(), overview.getState().getCalibration().getSettings())),
              new Card(
                  "Test",
                  new Paragraph(
                      "The workstation measures the display as it is, and changes nothing."),
                  HtmlForm.post(
                      startPath(request.id(), FleetTask.Kind.VERIFY),
                      "Start the test",
                      reason()))));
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
            HtmlForm.post(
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

  private static HtmlForm calibrationForm(String displayId, CalibrationSettings last) {
    return HtmlForm.post(
        startPath(displayId, FleetTask.Kind.CALIBRATE),
        "Start the calibration",
        Field.select(
                "target",
                "Target",
                SelectOptions.of(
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

  private Response start(PageRequest request) {
    FleetTask.Kind kind =
        FormValues.choice(request.http().pathParameter("kind"), FleetTask.Kind.KIND_UNSPECIFIED);
    CreateTaskRequest.Builder call =
        CreateTaskRequest.newBuilder()
            .setDisplayId(request.id())
            .setKind(kind)
            .setReason(request.field("reason"));
    if (kind == FleetTask.Kind.CALIBRATE) {
      // What the form does not show, such as the bit depth, stays as it last was.
      CalibrationSettings.Builder settings =
          services.display(request.id()).getState().getCalibration().getSettings().toBuilder()
              .setTarget(
                  FormValues.choice(
                      request.field("target"), CalibrationTarget.CALIBRATION_TARGET_GSDF))
              .clearGrid()
              .clearMaxLuminance()
              .clearLuminanceRatio();
      request.number("white", "White").ifPresent(settings::setMaxLuminance);
      request.number("ratio", "The luminance ratio").ifPresent(settings::setLuminanceRatio);
      call.setSettings(settings);
    }
    return Response.redirect(Paths.task(services.tasks().createTask(call.build()).getId()));
  }

  private Response recordRun(PageRequest request) {
    RecordRunRequest.Builder call =
        RecordRunRequest.newBuilder()
            .setDisplayId(request.id())
            .setInput(
                ReadingsForm.read(request, services.display(request.id()).getState().getDisplay()));
    request.time("at").ifPresent(call::setMeasuredAt);
    if (!(request.field("meter") + request.field("serial")).isEmpty()) {
      call.getMeterBuilder()
          .setModel(request.field("meter"))
          .setSerialNumber(request.field("serial"));
    }
    return Response.redirect(
        Paths.run(services.history().recordRun(call.build()).getRun().getId()));
  }

  private Response recordLight(PageRequest request) {
    RecordRoomLightRequest.Builder call =
        RecordRoomLightRequest.newBuilder()
            .setDisplayId(request.id())
            .setIlluminanceLux(
                request
                    .number("lux", "The illuminance")
                    .orElseThrow(() -> new BadInputException("Give the illuminance in lux.")));
    request.time("at").ifPresent(call::setMeasuredAt);
    services.history().recordRoomLight(call.build());
    return Response.redirect(Paths.display(request.id()));
  }
}
