package org.isolume.gateway.dashboard;

import java.util.List;
import java.util.function.Function;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Embedded;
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
record RebuildPages(Services services) {
  private static final String SUFFIX = "/rebuild";

  void addTo(Routes routes) {
    String route = "/displays/{id}" + SUFFIX;
    Function<PageRequest, Page> origin = new StudyPages(services)::roomLightPage;
    routes.post(route, RequiredRole.PHYSICIST, this::show, origin);
    routes.post(route + ".zip", RequiredRole.PHYSICIST, this::download, origin);
    routes.post(route + "/use", RequiredRole.PHYSICIST, this::use, origin);
  }

  static Card form(DisplayState state) {
    return new Card(
        "Rebuild the calibration for new room light",
        Inputs.post(
            Paths.display(state.getDisplay().getId()) + SUFFIX,
            "Rebuild",
            Field.number("lux", "New room light (lux)")
                .required()
                .value(state.hasIlluminanceLux() ? Text.number(state.getIlluminanceLux()) : ""),
            Field.number("reflection", "Screen's reflection (cd/m² per lux)")
                .hint("Empty means the calibration's")));
  }

  private BuildCalibrationResponse rebuild(
      PageRequest visit, DisplayState state, ReportFormat... reports) {
    Ambient.Builder light = Ambient.newBuilder();
    visit.number("lux", "The room light").ifPresent(light::setIlluminanceLux);
    visit.number("reflection", "The reflection").ifPresent(light::setReflectionCoefficient);
    return services
        .profile()
        .rebuildCalibration(
            RebuildCalibrationRequest.newBuilder()
                .setCalibration(services.calibration(state))
                .setAmbient(light)
                .addAllReportFormats(List.of(reports))
                .build());
  }

  private Response show(PageRequest visit) {
    DisplayOverview overview = services.display(visit.id());
    DisplayState state = overview.getState();
    OutputFile report =
        rebuild(visit, state, ReportFormat.REPORT_FORMAT_HTML_BODY).getFilesList().stream()
            .filter(file -> file.getMediaType().startsWith("text/html"))
            .findFirst()
            .orElseThrow();
    Page page =
        new Page(
                Section.FLEET,
                "Rebuilt for " + visit.field("lux") + " lux",
                "From the calibration's own readings. Nothing is loaded or stored yet.")
            .under(state.getDisplay().getName(), DisplayTab.ROOM_LIGHT.of(visit.id()))
            .offer(again(visit, ".zip", "Download the calibration"));
    if (TestingPages.hasDaemon(overview)) {
      page.offer(again(visit, "/use", "Load it and test the display"));
    }
    return PageRenderer.render(visit, page.add(new Embedded(report.getContent().toStringUtf8())));
  }

  private static Inputs again(PageRequest visit, String suffix, String label) {
    return Inputs.post(
        visit.path() + suffix,
        label,
        Field.hidden("lux", visit.field("lux")),
        Field.hidden("reflection", visit.field("reflection")));
  }

  /** The daemon loads the newest calibration on record. The state is unknown until it is tested. */
  private Response use(PageRequest visit) {
    DisplayOverview overview = services.display(visit.id());
    if (!TestingPages.hasDaemon(overview)) {
      throw new HttpProblem(409, "No daemon looks after this display, so nothing could load it.");
    }
    BuildCalibrationResponse rebuilt = rebuild(visit, overview.getState());
    services
        .history()
        .recordCalibration(
            RecordCalibrationRequest.newBuilder()
                .setDisplayId(visit.id())
                .setCalibration(rebuilt)
                .build());
    CreateTaskRequest test =
        CreateTaskRequest.newBuilder()
            .setDisplayId(visit.id())
            .setKind(FleetTask.Kind.VERIFY)
            .setReason("Rebuilt for new room light")
            .build();
    return Response.redirect(Paths.task(services.tasks().createTask(test).getId()));
  }

  private Response download(PageRequest visit) {
    List<OutputFile> files =
        rebuild(visit, services.display(visit.id()).getState(), ReportFormat.REPORT_FORMAT_PDF)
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
        .withFileName("calibration-" + visit.field("lux") + "-lux.zip");
  }
}
