package org.isolume.gateway.dashboard.fleet;

import io.micronaut.core.bind.annotation.Bindable;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.multipart.CompletedFileUpload;
import io.micronaut.security.annotation.Secured;
import jakarta.annotation.Nullable;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RoleNames;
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
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.BodyLimit;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetTask;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.RecordRunRequest;

/** Starts a calibration or a test at a display's workstation, or takes readings made by hand. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.PHYSICIST)
record MeasurementController(Services services, TaskController tasks) {
  static String startPath(String displayId, FleetTask.Kind kind) {
    return Paths.display(displayId) + "/tasks/" + Labels.key(kind);
  }

  @Get("/displays/{id}/test")
  Page page(PageRequest request, @PathVariable String id) {
    DisplayOverview overview = services.display(id);
    String path = Paths.display(id);
    Page page = DisplayTab.TEST.page(request, overview).add(tasks.unfinished(request, id));
    if (DisplayTab.hasDaemon(overview)) {
      page.addActions(ScheduleController.forDisplay(id));
      page.add(
          new Columns(
              new Card(
                  "Calibrate",
                  new Paragraph(
                      "The workstation measures the display, loads a new table and tests it. The table stays only if the display passes."),
                  calibrationForm(id, overview.getState().getCalibration().getSettings())),
              new Card(
                  "Test",
                  new Paragraph(
                      "The workstation measures the display as it is, and changes nothing."),
                  HtmlForm.post(
                      startPath(id, FleetTask.Kind.VERIFY), "Start the test", reason()))));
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
                ReadingsForm.whenMeasured().get(0),
                ReadingsForm.whenMeasured().get(1),
                Field.text("meter", "Meter's model"),
                Field.text("serial", "Meter's serial number"))),
        new Card(
            "Add room light that was measured by hand",
            HtmlForm.post(
                path + "/light",
                "Keep",
                Field.number("lux", "Illuminance at the screen (lux)").required(),
                Field.flag(
                    "whole-room",
                    "It holds for",
                    "Every display at this desk",
                    "The whole room",
                    false),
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

  @Post("/displays/{id}/tasks/{kind}")
  HttpResponse<?> start(
      PageRequest request,
      @PathVariable String id,
      @PathVariable("kind") String kindKey,
      @Body @Bindable(defaultValue = "") FormValues form) {
    request.ifRefused(() -> page(request, id));
    FleetTask.Kind kind = FormValues.parseChoice(kindKey, FleetTask.Kind.KIND_UNSPECIFIED);
    CreateTaskRequest.Builder call =
        CreateTaskRequest.newBuilder()
            .setDisplayId(id)
            .setKind(kind)
            .setReason(form.text("reason"));
    if (kind == FleetTask.Kind.CALIBRATE) {
      // What the form does not show, such as the bit depth, stays as it last was.
      CalibrationSettings.Builder settings =
          services.display(id).getState().getCalibration().getSettings().toBuilder()
              .setTarget(form.choice("target", CalibrationTarget.CALIBRATION_TARGET_GSDF))
              .clearGrid()
              .clearMaxLuminance()
              .clearLuminanceRatio();
      form.number("white", "White").ifPresent(settings::setMaxLuminance);
      form.number("ratio", "The luminance ratio").ifPresent(settings::setLuminanceRatio);
      call.setSettings(settings);
    }
    return Responses.redirect(Paths.task(services.tasks().createTask(call.build()).getId()));
  }

  @Post("/displays/{id}/runs")
  @BodyLimit(ReadingsForm.MAX_BYTES)
  HttpResponse<?> recordRun(
      PageRequest request,
      @PathVariable String id,
      @Body FormValues form,
      @Nullable CompletedFileUpload file) {
    request.ifRefused(() -> page(request, id));
    FleetDisplay display = services.display(id).getState().getDisplay();
    RecordRunRequest.Builder call =
        ReadingsForm.dated(form, request.zone())
            .setDisplayId(id)
            .setInput(ReadingsForm.own(services, ReadingsForm.read(form, file, display), display));
    if (!(form.text("meter") + form.text("serial")).isEmpty()) {
      call.getMeterBuilder().setModel(form.text("meter")).setSerialNumber(form.text("serial"));
    }
    return Responses.redirect(
        Paths.run(services.history().recordRun(call.build()).getRun().getId()));
  }

  @Post("/displays/{id}/light")
  HttpResponse<?> recordLight(PageRequest request, @PathVariable String id, @Body FormValues form) {
    request.ifRefused(() -> page(request, id));
    RecordRoomLightRequest.Builder call =
        RecordRoomLightRequest.newBuilder()
            .setDisplayId(id)
            .setWholeRoom(form.flag("whole-room"))
            .setIlluminanceLux(
                form.number("lux", "The illuminance")
                    .orElseThrow(() -> new BadInputException("Give the illuminance in lux.")));
    form.time("at", request.zone()).ifPresent(call::setMeasuredAt);
    services.history().recordRoomLight(call.build());
    return Responses.redirect(Paths.display(id));
  }
}
