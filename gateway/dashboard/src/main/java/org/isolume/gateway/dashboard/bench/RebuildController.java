package org.isolume.gateway.dashboard.bench;

import com.google.protobuf.ByteString;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.security.annotation.Secured;
import java.io.IOException;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.isolume.core.Text;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.fleet.DisplayTab;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Embedded;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.Ambient;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetTask;
import org.isolume.v1.OutputFile;
import org.isolume.v1.RebuildCalibrationRequest;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.ReportFormat;

/** Rebuilds a display's calibration for new room light, without measuring again. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.PHYSICIST)
record RebuildController(Services services, StudyController studies) {

  static Card form(DisplayState state) {
    return new Card(
        "Rebuild the calibration for new room light",
        HtmlForm.post(
            Paths.display(state.getDisplay().getId()) + "/rebuild",
            "Rebuild",
            Field.number("lux", "New room light (lux)")
                .required()
                .value(state.hasIlluminanceLux() ? Text.number(state.getIlluminanceLux()) : ""),
            Field.number("reflection", "Screen's reflection (cd/m² per lux)")
                .hint("Empty means the calibration's")));
  }

  private BuildCalibrationResponse rebuild(
      FormValues form, DisplayState state, ReportFormat... reports) {
    Ambient.Builder light = Ambient.newBuilder();
    form.number("lux", "The room light").ifPresent(light::setIlluminanceLux);
    form.number("reflection", "The reflection").ifPresent(light::setReflectionCoefficient);
    return services
        .profile()
        .rebuildCalibration(
            RebuildCalibrationRequest.newBuilder()
                .setCalibration(services.calibration(state))
                .setAmbient(light)
                .addAllReportFormats(List.of(reports))
                .build());
  }

  @Post("/displays/{id}/rebuild")
  Page show(PageRequest request, @PathVariable String id, @Body FormValues form) {
    request.ifRefused(() -> studies.roomLightPage(request, id));
    DisplayOverview overview = services.display(id);
    DisplayState state = overview.getState();
    OutputFile report =
        rebuild(form, state, ReportFormat.REPORT_FORMAT_HTML_BODY).getFilesList().stream()
            .filter(file -> file.getMediaType().startsWith("text/html"))
            .findFirst()
            .orElseThrow();
    Page page =
        new Page(
                request,
                Section.FLEET,
                "Rebuilt for " + form.text("lux") + " lux",
                "From the calibration's own readings. Nothing is loaded or stored yet.")
            .backTo(state.getDisplay().getName(), DisplayTab.ROOM_LIGHT.of(id))
            .addActions(again(request, form, ".zip", "Download the calibration"));
    if (DisplayTab.hasDaemon(overview)) {
      page.addActions(again(request, form, "/use", "Load it and test the display"));
    }
    return page.add(new Embedded(report.getContent().toStringUtf8()));
  }

  private static HtmlForm again(PageRequest request, FormValues form, String suffix, String label) {
    return HtmlForm.post(
        request.path() + suffix,
        label,
        Field.hidden("lux", form.text("lux")),
        Field.hidden("reflection", form.text("reflection")));
  }

  /** The daemon loads the newest calibration on record. The state is unknown until it is tested. */
  @Post("/displays/{id}/rebuild/use")
  HttpResponse<?> use(PageRequest request, @PathVariable String id, @Body FormValues form) {
    request.ifRefused(() -> studies.roomLightPage(request, id));
    DisplayOverview overview = services.display(id);
    if (!DisplayTab.hasDaemon(overview)) {
      throw new HttpProblem(409, "No daemon looks after this display, so nothing could load it.");
    }
    BuildCalibrationResponse rebuilt = rebuild(form, overview.getState());
    services
        .history()
        .recordCalibration(
            RecordCalibrationRequest.newBuilder().setDisplayId(id).setCalibration(rebuilt).build());
    CreateTaskRequest test =
        CreateTaskRequest.newBuilder()
            .setDisplayId(id)
            .setKind(FleetTask.Kind.VERIFY)
            .setReason("Rebuilt for new room light")
            .build();
    return Responses.redirect(Paths.task(services.tasks().createTask(test).getId()));
  }

  @Post("/displays/{id}/rebuild.zip")
  HttpResponse<?> download(PageRequest request, @PathVariable String id, @Body FormValues form)
      throws IOException {
    request.ifRefused(() -> studies.roomLightPage(request, id));
    List<OutputFile> files =
        rebuild(form, services.display(id).getState(), ReportFormat.REPORT_FORMAT_PDF)
            .getFilesList();
    ByteString.Output bytes = ByteString.newOutput();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (OutputFile file : files) {
        zip.putNextEntry(new ZipEntry(file.getName()));
        file.getContent().writeTo(zip);
      }
    }
    return Responses.withFileName(
        Responses.bytes("application/zip", bytes.toByteString()),
        "calibration-" + form.text("lux") + "-lux.zip");
  }
}
