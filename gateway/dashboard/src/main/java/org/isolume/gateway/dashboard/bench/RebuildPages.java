package org.isolume.gateway.dashboard.bench;

import java.util.List;
import java.util.function.Function;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.fleet.DisplayTab;
import org.isolume.gateway.dashboard.fleet.TestingPages;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Embedded;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRenderer;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Response;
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
public record RebuildPages(Services services) {
  private static final String SUFFIX = "/rebuild";

  public void addTo(Routes routes) {
    String route = "/displays/{id}" + SUFFIX;
    Function<PageRequest, Page> origin = new StudyPages(services)::roomLightPage;
    routes.post(route, RequiredRole.PHYSICIST, this::show, origin);
    routes.post(route + ".zip", RequiredRole.PHYSICIST, this::download, origin);
    routes.post(route + "/use", RequiredRole.PHYSICIST, this::use, origin);
  }

  static Card form(DisplayState state) {
    return new Card(
        "Rebuild the calibration for new room light",
        HtmlForm.post(
            Paths.display(state.getDisplay().getId()) + SUFFIX,
            "Rebuild",
            Field.number("lux", "New room light (lux)")
                .required()
                .value(state.hasIlluminanceLux() ? Text.number(state.getIlluminanceLux()) : ""),
            Field.number("reflection", "Screen's reflection (cd/m² per lux)")
                .hint("Empty means the calibration's")));
  }

  private BuildCalibrationResponse rebuild(
      PageRequest request, DisplayState state, ReportFormat... reports) {
    Ambient.Builder light = Ambient.newBuilder();
    request.number("lux", "The room light").ifPresent(light::setIlluminanceLux);
    request.number("reflection", "The reflection").ifPresent(light::setReflectionCoefficient);
    return services
        .profile()
        .rebuildCalibration(
            RebuildCalibrationRequest.newBuilder()
                .setCalibration(services.calibration(state))
                .setAmbient(light)
                .addAllReportFormats(List.of(reports))
                .build());
  }

  private Response show(PageRequest request) {
    DisplayOverview overview = services.display(request.id());
    DisplayState state = overview.getState();
    OutputFile report =
        rebuild(request, state, ReportFormat.REPORT_FORMAT_HTML_BODY).getFilesList().stream()
            .filter(file -> file.getMediaType().startsWith("text/html"))
            .findFirst()
            .orElseThrow();
    Page page =
        new Page(
                Section.FLEET,
                "Rebuilt for " + request.field("lux") + " lux",
                "From the calibration's own readings. Nothing is loaded or stored yet.")
            .backTo(state.getDisplay().getName(), DisplayTab.ROOM_LIGHT.of(request.id()))
            .addActions(again(request, ".zip", "Download the calibration"));
    if (TestingPages.hasDaemon(overview)) {
      page.addActions(again(request, "/use", "Load it and test the display"));
    }
    return PageRenderer.render(request, page.add(new Embedded(report.getContent().toStringUtf8())));
  }

  private static HtmlForm again(PageRequest request, String suffix, String label) {
    return HtmlForm.post(
        request.path() + suffix,
        label,
        Field.hidden("lux", request.field("lux")),
        Field.hidden("reflection", request.field("reflection")));
  }

  /** The daemon loads the newest calibration on record. The state is unknown until it is tested. */
  private Response use(PageRequest request) {
    DisplayOverview overview = services.display(request.id());
    if (!TestingPages.hasDaemon(overview)) {
      throw new HttpProblem(409, "No daemon looks after this display, so nothing could load it.");
    }
    BuildCalibrationResponse rebuilt = rebuild(request, overview.getState());
    services
        .history()
        .recordCalibration(
            RecordCalibrationRequest.newBuilder()
                .setDisplayId(request.id())
                .setCalibration(rebuilt)
                .build());
    CreateTaskRequest test =
        CreateTaskRequest.newBuilder()
            .setDisplayId(request.id())
            .setKind(FleetTask.Kind.VERIFY)
            .setReason("Rebuilt for new room light")
            .build();
    return Response.redirect(Paths.task(services.tasks().createTask(test).getId()));
  }

  private Response download(PageRequest request) {
    List<OutputFile> files =
        rebuild(request, services.display(request.id()).getState(), ReportFormat.REPORT_FORMAT_PDF)
            .getFilesList();
    return Response.stream(
            "application/zip",
            out -> {
              ZipOutputStream zip = new ZipOutputStream(out);
              for (OutputFile file : files) {
                zip.putNextEntry(new ZipEntry(file.getName()));
                file.getContent().writeTo(zip);
              }
              zip.finish();
            })
        .withFileName("calibration-" + request.field("lux") + "-lux.zip");
  }
}
