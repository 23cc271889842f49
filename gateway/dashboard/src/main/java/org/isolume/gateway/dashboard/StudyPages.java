package org.isolume.gateway.dashboard;

import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Actions;
import org.isolume.gateway.dashboard.Component.Banner;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Embedded;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.dashboard.Component.Paragraph;
import org.isolume.gateway.dashboard.Component.Tile;
import org.isolume.gateway.dashboard.Component.Tiles;
import org.isolume.gateway.dashboard.Field.Option;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Response;
import org.isolume.v1.AnalyzeRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Comparison;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetRun;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.OutputFile;
import org.isolume.v1.Policy;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.SimulateRequest;
import org.isolume.v1.StudyRoomLightRequest;

/** The physicist's studies of one display. Each shows the bench's own report, or gives its PDF. */
record StudyPages(Services services) {
  private static final ReportFormat BODY = ReportFormat.REPORT_FORMAT_HTML_BODY;

  @FunctionalInterface
  interface Study {
    OutputFile report(PageRequest visit, DisplayState state, ReportFormat format);
  }

  void addTo(Routes routes) {
    serve(routes, DisplayTab.ROOM_LIGHT, this::roomLightPage, this::roomLight);
    serve(routes, DisplayTab.ANALYSIS, this::analysisPage, this::analysis);
    serve(routes, DisplayTab.WHAT_IF, this::whatIfPage, this::whatIf);
    MeterComparison meters = new MeterComparison(services);
    serve(routes, DisplayTab.METERS, meters::page, meters::report);
    routes.upload(
        DisplayTab.ANALYSIS.route(), RequiredRole.VIEWER, this::analyzeUpload, this::analysisPage);
  }

  private void serve(Routes routes, DisplayTab tab, Function<PageRequest, Page> page, Study study) {
    tab.serve(routes, page);
    routes.get(
        tab.route() + ".pdf",
        RequiredRole.VIEWER,
        visit ->
            Response.download(
                study.report(
                    visit,
                    services.display(visit.id()).getState(),
                    ReportFormat.REPORT_FORMAT_PDF)));
  }

  /** The report, or what the study lacks. */
  static List<Component> shown(PageRequest visit, DisplayState state, Study study) {
    try {
      return List.of(
          new Embedded(study.report(visit, state, BODY).getContent().toStringUtf8()),
          new Actions(
              new Link("This study as a PDF", visit.at(visit.path() + ".pdf", "page", ""))));
    } catch (StatusRuntimeException | HttpProblem | BadInputException e) {
      return List.of(Banner.notice(HttpProblem.of(e).getMessage()));
    }
  }

  private CheckResponse lastResult(DisplayState state) {
    if (!state.hasLastRun()) {
      throw new HttpProblem(409, "This needs a run, and the display has none.");
    }
    return services.run(state.getLastRun().getId()).getResult();
  }

  Page roomLightPage(PageRequest visit) {
    DisplayOverview overview = services.display(visit.id());
    DisplayState state = overview.getState();
    FleetRun run = state.getLastRun();

    Page page =
        DisplayTab.ROOM_LIGHT
            .page(visit, overview)
            .add(
                new Tiles(
                    List.of(
                        new Tile(
                            "Room light now",
                            Labels.figure(state.hasIlluminanceLux(), state.getIlluminanceLux()),
                            "lux, as last reported"),
                        new Tile(
                            "At the last test",
                            Results.lux(run.getAmbient()).map(Text::number).orElse(Labels.NONE),
                            "lux"),
                        Results.roomLight(run.hasRoomLight(), run.getRoomLight()))));
    if (state.hasCalibration() && visit.may(RequiredRole.PHYSICIST)) {
      page.add(RebuildPages.form(state));
    }
    // After a refused rebuild the address is the form's, where the study has no PDF.
    return visit.isPosted() ? page : page.add(shown(visit, state, this::roomLight));
  }

  private OutputFile roomLight(PageRequest visit, DisplayState state, ReportFormat format) {
    CheckResponse result = lastResult(state);
    StudyRoomLightRequest.Builder request =
        StudyRoomLightRequest.newBuilder().setInput(Results.input(result)).addReportFormats(format);
    required(result.getPolicy(), Metric.CONTRAST_ERROR, Comparison.AT_MOST)
        .ifPresent(request::setLimitPercent);
    required(result.getPolicy(), Metric.LUMINANCE_RATIO, Comparison.AT_LEAST)
        .ifPresent(request::setMinLuminanceRatio);
    return services.bench().studyRoomLight(request.build()).getReports(0);
  }

  private static Optional<Double> required(Policy policy, Metric metric, Comparison comparison) {
    return policy.getLimitsList().stream()
        .filter(limit -> limit.getMetric() == metric && limit.getComparison() == comparison)
        .filter(limit -> !limit.getAdvisory())
        .map(Limit::getValue)
        .findFirst();
  }

  private Page analysisPage(PageRequest visit) {
    DisplayOverview overview = services.display(visit.id());
    return DisplayTab.ANALYSIS
        .page(visit, overview)
        .add(
            Inputs.query(
                visit,
                "Analyze",
                Field.select(
                    "of",
                    "Readings",
                    "The last test",
                    List.of(
                        new Option("panel", "The panel, uncalibrated"),
                        new Option("calibrated", "The panel, calibrated")))))
        .add(shown(visit, overview.getState(), this::analysis))
        .add(upload(visit));
  }

  private static Card upload(PageRequest visit) {
    return new Card(
        "Analyze other readings",
        new Paragraph(
            "Primary stability needs red, green and blue ramps, read in colour. Nothing is stored."),
        ReadingsForm.of(DisplayTab.ANALYSIS.of(visit.id()), "Analyze"));
  }

  private OutputFile analysis(PageRequest visit, DisplayState state, ReportFormat format) {
    AnalyzeRequest.Builder request = AnalyzeRequest.newBuilder().addReportFormats(format);
    switch (visit.query("of")) {
      case "calibrated" -> request.setCalibration(services.calibration(state, "link.icc"));
      case "panel" ->
          request.getInputBuilder().setMeasurements(services.calibration(state).getMeasurements());
      default -> request.setInput(Results.input(lastResult(state)));
    }
    return services.bench().analyze(request.build()).getReports(0);
  }

  private Response analyzeUpload(PageRequest visit) {
    DisplayOverview overview = services.display(visit.id());
    AnalyzeRequest request =
        AnalyzeRequest.newBuilder()
            .setInput(ReadingsForm.read(visit, overview.getState().getDisplay()))
            .addReportFormats(BODY)
            .build();
    String report = services.bench().analyze(request).getReports(0).getContent().toStringUtf8();
    return PageRenderer.render(
        visit,
        DisplayTab.ANALYSIS
            .page(visit, overview)
            .add(
                Banner.notice(
                    "Of " + request.getInput().getFile().getName() + ", which is not stored."),
                new Embedded(report),
                upload(visit)));
  }

  private Page whatIfPage(PageRequest visit) {
    DisplayOverview overview = services.display(visit.id());
    return DisplayTab.WHAT_IF
        .page(visit, overview)
        .add(
            Inputs.query(
                visit,
                "Simulate",
                Field.number("limit", "Gray error allowed (%)").with("placeholder", "The policy's"),
                Field.number("hours", "Backlight's half-life (hours)")
                    .with("placeholder", "50000")))
        .add(shown(visit, overview.getState(), this::whatIf));
  }

  private OutputFile whatIf(PageRequest visit, DisplayState state, ReportFormat format) {
    SimulateRequest.Builder request =
        SimulateRequest.newBuilder()
            .setCalibration(services.calibration(state, "link.icc"))
            .addReportFormats(format);
    Policy policy = services.usePolicies(state.getDisplay().getUse()).get(0).getPolicy();
    FormValues.number(visit.query("limit"), "The error allowed")
        .or(() -> required(policy, Metric.CONTRAST_ERROR, Comparison.AT_MOST))
        .ifPresent(request::setLimitPercent);
    FormValues.number(visit.query("hours"), "The half-life").ifPresent(request::setHalfLifeHours);
    return services.bench().simulate(request.build()).getReports(0);
  }
}
