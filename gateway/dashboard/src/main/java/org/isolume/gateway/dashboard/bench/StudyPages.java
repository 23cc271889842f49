package org.isolume.gateway.dashboard.bench;

import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.fleet.DisplayTab;
import org.isolume.gateway.dashboard.fleet.ReadingsForm;
import org.isolume.gateway.dashboard.fleet.Results;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Embedded;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Tile;
import org.isolume.gateway.dashboard.ui.Component.Tiles;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.Field.Option;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRenderer;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Services;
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
public record StudyPages(Services services) {
  private static final ReportFormat BODY = ReportFormat.REPORT_FORMAT_HTML_BODY;

  @FunctionalInterface
  interface Study {
    OutputFile report(PageRequest request, DisplayState state, ReportFormat format);
  }

  public void addTo(Routes routes) {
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
        request ->
            Response.download(
                study.report(
                    request,
                    services.display(request.id()).getState(),
                    ReportFormat.REPORT_FORMAT_PDF)));
  }

  /** The study's report, or a notice of what it lacks. */
  static List<Component> embed(PageRequest request, DisplayState state, Study study) {
    try {
      return List.of(
          new Embedded(study.report(request, state, BODY).getContent().toStringUtf8()),
          new Actions(
              new Link("This study as a PDF", request.at(request.path() + ".pdf", "page", ""))));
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

  Page roomLightPage(PageRequest request) {
    DisplayOverview overview = services.display(request.id());
    DisplayState state = overview.getState();
    FleetRun run = state.getLastRun();

    Page page =
        DisplayTab.ROOM_LIGHT
            .page(request, overview)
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
    if (state.hasCalibration() && request.hasRole(RequiredRole.PHYSICIST)) {
      page.add(RebuildPages.form(state));
    }
    // After a refused rebuild the address is the form's, where the study has no PDF.
    return request.isPosted() ? page : page.add(embed(request, state, this::roomLight));
  }

  private OutputFile roomLight(PageRequest request, DisplayState state, ReportFormat format) {
    CheckResponse result = lastResult(state);
    StudyRoomLightRequest.Builder call =
        StudyRoomLightRequest.newBuilder().setInput(Results.input(result)).addReportFormats(format);
    required(result.getPolicy(), Metric.CONTRAST_ERROR, Comparison.AT_MOST)
        .ifPresent(call::setLimitPercent);
    required(result.getPolicy(), Metric.LUMINANCE_RATIO, Comparison.AT_LEAST)
        .ifPresent(call::setMinLuminanceRatio);
    return services.bench().studyRoomLight(call.build()).getReports(0);
  }

  private static Optional<Double> required(Policy policy, Metric metric, Comparison comparison) {
    return policy.getLimitsList().stream()
        .filter(limit -> limit.getMetric() == metric && limit.getComparison() == comparison)
        .filter(limit -> !limit.getAdvisory())
        .map(Limit::getValue)
        .findFirst();
  }

  private Page analysisPage(PageRequest request) {
    DisplayOverview overview = services.display(request.id());
    return DisplayTab.ANALYSIS
        .page(request, overview)
        .add(
            HtmlForm.query(
                request,
                "Analyze",
                Field.select(
                    "of",
                    "Readings",
                    "The last test",
                    List.of(
                        new Option("panel", "The panel, uncalibrated"),
                        new Option("calibrated", "The panel, calibrated")))))
        .add(embed(request, overview.getState(), this::analysis))
        .add(upload(request));
  }

  private static Card upload(PageRequest request) {
    return new Card(
        "Analyze other readings",
        new Paragraph(
            "Primary stability needs red, green and blue ramps, read in colour. Nothing is stored."),
        ReadingsForm.of(DisplayTab.ANALYSIS.of(request.id()), "Analyze"));
  }

  private OutputFile analysis(PageRequest request, DisplayState state, ReportFormat format) {
    AnalyzeRequest.Builder call = AnalyzeRequest.newBuilder().addReportFormats(format);
    switch (request.query("of")) {
      case "calibrated" -> call.setCalibration(services.calibration(state, "link.icc"));
      case "panel" ->
          call.getInputBuilder().setMeasurements(services.calibration(state).getMeasurements());
      default -> call.setInput(Results.input(lastResult(state)));
    }
    return services.bench().analyze(call.build()).getReports(0);
  }

  private Response analyzeUpload(PageRequest request) {
    DisplayOverview overview = services.display(request.id());
    AnalyzeRequest call =
        AnalyzeRequest.newBuilder()
            .setInput(ReadingsForm.read(request, overview.getState().getDisplay()))
            .addReportFormats(BODY)
            .build();
    String report = services.bench().analyze(call).getReports(0).getContent().toStringUtf8();
    return PageRenderer.render(
        request,
        DisplayTab.ANALYSIS
            .page(request, overview)
            .add(
                Banner.notice(
                    "Of " + call.getInput().getFile().getName() + ", which is not stored."),
                new Embedded(report),
                upload(request)));
  }

  private Page whatIfPage(PageRequest request) {
    DisplayOverview overview = services.display(request.id());
    return DisplayTab.WHAT_IF
        .page(request, overview)
        .add(
            HtmlForm.query(
                request,
                "Simulate",
                Field.number("limit", "Gray error allowed (%)").with("placeholder", "The policy's"),
                Field.number("hours", "Backlight's half-life (hours)")
                    .with("placeholder", "50000")))
        .add(embed(request, overview.getState(), this::whatIf));
  }

  private OutputFile whatIf(PageRequest request, DisplayState state, ReportFormat format) {
    SimulateRequest.Builder call =
        SimulateRequest.newBuilder()
            .setCalibration(services.calibration(state, "link.icc"))
            .addReportFormats(format);
    Policy policy = services.usePolicies(state.getDisplay().getUse()).get(0).getPolicy();
    FormValues.number(request.query("limit"), "The error allowed")
        .or(() -> required(policy, Metric.CONTRAST_ERROR, Comparison.AT_MOST))
        .ifPresent(call::setLimitPercent);
    FormValues.number(request.query("hours"), "The half-life").ifPresent(call::setHalfLifeHours);
    return services.bench().simulate(call.build()).getReports(0);
  }
}
