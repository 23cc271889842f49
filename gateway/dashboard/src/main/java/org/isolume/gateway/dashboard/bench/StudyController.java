package org.isolume.gateway.dashboard.bench;

import io.grpc.StatusRuntimeException;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.multipart.CompletedFileUpload;
import io.micronaut.security.annotation.Secured;
import jakarta.annotation.Nullable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.fleet.DisplayTab;
import org.isolume.gateway.dashboard.fleet.FigureTiles;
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
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.BodyLimit;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Responses;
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
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record StudyController(Services services) {
  private static final ReportFormat BODY = ReportFormat.REPORT_FORMAT_HTML_BODY;
  private static final ReportFormat PDF = ReportFormat.REPORT_FORMAT_PDF;

  /** The study's report, or a notice of what it lacks. */
  static List<Component> embed(PageRequest request, Function<ReportFormat, OutputFile> study) {
    try {
      return List.of(
          new Embedded(study.apply(BODY).getContent().toStringUtf8()),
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

  @Get("/displays/{id}/room-light")
  Page roomLightPage(PageRequest request, @PathVariable String id) {
    DisplayOverview overview = services.display(id);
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
                        FigureTiles.roomLight(run.hasRoomLight(), run.getRoomLight()))));
    if (state.hasCalibration() && request.mayChange(overview)) {
      page.add(RebuildController.form(state));
    }
    // After a refused rebuild the address is the form's, where the study has no PDF.
    return request.isPosted() ? page : page.add(embed(request, format -> roomLight(state, format)));
  }

  @Get("/displays/{id}/room-light.pdf")
  HttpResponse<?> roomLightPdf(@PathVariable String id) {
    return Responses.download(roomLight(services.display(id).getState(), PDF));
  }

  private OutputFile roomLight(DisplayState state, ReportFormat format) {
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

  @Get("/displays/{id}/analysis")
  Page analysisPage(
      PageRequest request, @PathVariable String id, @QueryValue(defaultValue = "") String of) {
    DisplayOverview overview = services.display(id);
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
        .add(embed(request, format -> analysis(overview.getState(), of, format)))
        .add(upload(id));
  }

  private static Card upload(String id) {
    return new Card(
        "Analyze other readings",
        new Paragraph(
            "Primary stability needs red, green and blue ramps, read in colour. Nothing is stored."),
        ReadingsForm.of(DisplayTab.ANALYSIS.of(id), "Analyze"));
  }

  @Get("/displays/{id}/analysis.pdf")
  HttpResponse<?> analysisPdf(@PathVariable String id, @QueryValue(defaultValue = "") String of) {
    return Responses.download(analysis(services.display(id).getState(), of, PDF));
  }

  private OutputFile analysis(DisplayState state, String of, ReportFormat format) {
    AnalyzeRequest.Builder call = AnalyzeRequest.newBuilder().addReportFormats(format);
    switch (of) {
      case "calibrated" -> call.setCalibration(services.calibration(state, "link.icc"));
      case "panel" ->
          call.getInputBuilder().setMeasurements(services.calibration(state).getMeasurements());
      default -> call.setInput(Results.input(lastResult(state)));
    }
    return services.bench().analyze(call.build()).getReports(0);
  }

  @Post("/displays/{id}/analysis")
  @BodyLimit(ReadingsForm.MAX_BYTES)
  Page analyzeUpload(
      PageRequest request,
      @PathVariable String id,
      @Body FormValues form,
      @Nullable CompletedFileUpload file) {
    request.ifRefused(() -> analysisPage(request, id, ""));
    DisplayOverview overview = services.display(id);
    AnalyzeRequest call =
        AnalyzeRequest.newBuilder()
            .setInput(ReadingsForm.read(form, file, overview.getState().getDisplay()))
            .addReportFormats(BODY)
            .build();
    String report = services.bench().analyze(call).getReports(0).getContent().toStringUtf8();
    return DisplayTab.ANALYSIS
        .page(request, overview)
        .add(
            Banner.notice("Of " + call.getInput().getFile().getName() + ", which is not stored."),
            new Embedded(report),
            upload(id));
  }

  @Get("/displays/{id}/what-if")
  Page whatIfPage(
      PageRequest request,
      @PathVariable String id,
      @QueryValue(defaultValue = "") String limit,
      @QueryValue(defaultValue = "") String hours) {
    DisplayOverview overview = services.display(id);
    return DisplayTab.WHAT_IF
        .page(request, overview)
        .add(
            HtmlForm.query(
                request,
                "Simulate",
                Field.number("limit", "Gray error allowed (%)").with("placeholder", "The policy's"),
                Field.number("hours", "Backlight's half-life (hours)")
                    .with("placeholder", "50000")))
        .add(embed(request, format -> whatIf(overview.getState(), limit, hours, format)));
  }

  @Get("/displays/{id}/what-if.pdf")
  HttpResponse<?> whatIfPdf(
      @PathVariable String id,
      @QueryValue(defaultValue = "") String limit,
      @QueryValue(defaultValue = "") String hours) {
    return Responses.download(whatIf(services.display(id).getState(), limit, hours, PDF));
  }

  private OutputFile whatIf(DisplayState state, String limit, String hours, ReportFormat format) {
    SimulateRequest.Builder call =
        SimulateRequest.newBuilder()
            .setCalibration(services.calibration(state, "link.icc"))
            .addReportFormats(format);
    Policy policy = services.usePolicies(state.getDisplay().getUse()).get(0).getPolicy();
    FormValues.parseNumber(limit, "The error allowed")
        .or(() -> required(policy, Metric.CONTRAST_ERROR, Comparison.AT_MOST))
        .ifPresent(call::setLimitPercent);
    FormValues.parseNumber(hours, "The half-life").ifPresent(call::setHalfLifeHours);
    return services.bench().simulate(call.build()).getReports(0);
  }
}
