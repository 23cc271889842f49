package org.isolume.gateway.dashboard.fleet;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.report.Plot;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Chart;
import org.isolume.gateway.dashboard.ui.Component.Columns;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Responses;
import org.isolume.rpc.internal.ReasonCauses;
import org.isolume.v1.BaselineChange;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayTrend;
import org.isolume.v1.DriftForecast;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.GetTrendRequest;
import org.isolume.v1.ListMergesRequest;
import org.isolume.v1.RunDetail;
import org.isolume.v1.TrendSeries;
import org.isolume.v1.VisualTestResult;

/** A display's state, now or at a past moment, and its trend. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
public record DisplayController(
    Services services,
    TaskController tasks,
    PresentationStateController presentationStates,
    StudiesReadCard studiesRead) {
  private static final List<String> FILES =
      List.of("lut.csv", "calibration.cal", "display.icc", "target.icc", "link.icc", "link.cube");

  /** At the moment that the page is asked for, or else now. */
  public DisplayState state(PageRequest request, DisplayOverview overview) {
    return request
        .moment()
        .map(
            at ->
                services
                    .fleet()
                    .getDisplayState(
                        GetDisplayStateRequest.newBuilder()
                            .setDisplayId(overview.getState().getDisplay().getId())
                            .setAt(at)
                            .build()))
        .orElse(overview.getState());
  }

  public static Banner banner(PageRequest request, DisplayState state) {
    Badge badge = Labels.badge(state.getStatus());
    return new Banner(
        badge.style(),
        badge.text()
            + (request.moment().isEmpty() ? "" : " on " + request.minute(state.getAt()))
            + (state.getMayRead()
                ? ": fit to read on"
                : state.getStatus() == DisplayState.Status.FAILED
                    ? ": not fit to read on"
                    : ": not known to be fit to read on"),
        state.getReasonsList().stream().map(ReasonCauses::text).toList());
  }

  @Get("/displays/{id}")
  Page statePage(PageRequest request, @PathVariable String id) {
    DisplayOverview overview = services.display(id);
    DisplayState state = state(request, overview);
    boolean now = request.moment().isEmpty();
    Page page = DisplayTab.STATE.page(request, overview).add(banner(request, state));
    if (!now) {
      page.add(new Actions(new Link("Back to the present", request.path())));
    } else {
      page.add(MergeController.notices(services, ListMergesRequest.newBuilder().setDisplayId(id)));
      page.add(FollowUpController.cards(request, services, overview));
      page.add(studiesRead.of(request, overview));
    }
    if (state.hasLastRun()) {
      RunDetail last = services.run(state.getLastRun().getId());
      page.add(
          FigureTiles.of(last.getResult(), state),
          new Results(services).plots(last.getResult(), last.getRun().getTarget(), 2));
    }
    page.add(
        new Columns(
            new Card("Tests", tests(request, state)),
            new Card("Display", identity(state.getDisplay(), overview.getWorkstation()))),
        new Columns(
            calibration(request, state),
            new Card(
                "State at a past moment",
                new Paragraph("Worked out from the history, with the policy that held then."),
                HtmlForm.query(
                    request, "Show", Field.of("datetime-local", "at", "Moment").required()))));
    if (now) {
      page.add(tasks.unfinished(request, id)).add(presentationStates.latest(request, id));
    }
    return page;
  }

  public static Facts tests(PageRequest request, DisplayState state) {
    VisualTestResult visual = state.getLastVisualTest();
    return new Facts(
        new Fact("Policy", state.getPolicyId()),
        new Fact("Last test", run(request, state.getLastRun())),
        new Fact(
            "Next test due",
            Labels.awaitsNextTest(state)
                ? request.day(state.getTestDueAt())
                : "Once it is put right"),
        new Fact("Last uniformity test", run(request, state.getLastUniformityRun())),
        new Fact(
            "Last visual test",
            state.hasLastVisualTest()
                ? Labels.joined(
                    request.when(visual.getPerformedAt(), visual.getTimeRange()),
                    Labels.passed(visual.getPassed()).text())
                : ""),
        new Fact(
            "Video LUT",
            new Label(Labels.of(state.getLut().getState()), state.getLut().getDetail())),
        new Fact(
            "Room light",
            state.hasIlluminanceLux() ? Text.number(state.getIlluminanceLux()) + " lux" : ""),
        new Fact("Baseline", run(request, state.getBaseline())),
        new Fact(
            "Change from it",
            state.getBaselineChangesList().stream()
                .map(BaselineChange::getText)
                .collect(Collectors.joining(" "))),
        new Fact(
            "Not measured",
            state.getNotMeasuredList().stream().map(Labels::of).collect(Collectors.joining(", "))));
  }

  private static Label run(PageRequest request, FleetRun run) {
    return run.getId().isEmpty()
        ? new Label(Labels.NONE)
        : Label.link(
            Labels.joined(
                request.when(run.getFinishedAt(), run.getTimeRange()), Labels.badge(run).text()),
            Labels.meter(run.getMeter()),
            Paths.run(run.getId()));
  }

  public static Facts identity(FleetDisplay display, FleetWorkstation workstation) {
    boolean attached = !workstation.getId().isEmpty();
    return new Facts(
        new Fact("Model", Labels.model(display)),
        new Fact("Serial number", display.getSerialNumber()),
        new Fact("Asset tag", display.getAssetTag()),
        new Fact("Warranty until", display.getWarrantyUntil()),
        new Fact(
            "Screen",
            Labels.joined(
                display.getWidth() == 0 ? "" : display.getWidth() + " × " + display.getHeight(),
                display.getConnector())),
        new Fact(
            "Workstation",
            attached
                ? Label.link(
                    workstation.getName(),
                    Labels.place(workstation),
                    Paths.workstation(workstation.getId()))
                : new Label(Labels.NONE)),
        new Fact("ID", display.getId()),
        new Fact("Notes", display.getNotes()));
  }

  public static Facts calibrationFacts(PageRequest request, FleetCalibration calibration) {
    return new Facts(
        new Fact("Made", request.minute(calibration.getMadeAt())),
        new Fact(
            "Target",
            Text.format(
                "%s, %s to %s cd/m²",
                Labels.of(calibration.getSettings().getTarget()),
                Text.number(calibration.getMinLuminance()),
                Text.number(calibration.getMaxLuminance()))),
        new Fact("Meter", Labels.meter(calibration.getMeter())));
  }

  private static Card calibration(PageRequest request, DisplayState state) {
    if (!state.hasCalibration()) {
      return new Card("Calibration", new Paragraph("None was made with Isolume."));
    }
    String query = "?calibration=" + Paths.encode(state.getCalibration().getId());
    return new Card(
        "Calibration",
        calibrationFacts(request, state.getCalibration()),
        new Actions(
            FILES.stream()
                .map(
                    name ->
                        new Link(
                            name,
                            Paths.display(state.getDisplay().getId()) + "/files/" + name + query))
                .toList()));
  }

  @Get("/displays/{id}/files/{name}")
  HttpResponse<?> file(
      @PathVariable String id,
      @PathVariable String name,
      @QueryValue(defaultValue = "") String calibration) {
    return Responses.download(services.calibrationFile(id, calibration, name));
  }

  public DisplayTrend trend(String displayId) {
    return services.fleet().getTrend(GetTrendRequest.newBuilder().setDisplayId(displayId).build());
  }

  @Get("/displays/{id}/trend")
  Page trendPage(PageRequest request, @PathVariable String id) {
    Page page = DisplayTab.TREND.page(request, services.display(id));
    DisplayTrend trend = trend(id);
    List<Plot> plots = TrendPlots.of(trend);
    if (plots.isEmpty()) {
      return page.add(Banner.notice("A trend needs runs, and this display has none."));
    }
    DriftForecast forecast = trend.getForecast();
    boolean fitted = trend.getSeriesList().stream().anyMatch(TrendSeries::hasSlopePerDay);
    return page.add(
        trend.hasForecast()
            ? new Banner(
                StatusStyle.MARGINAL,
                "Forecast: a limit is crossed on " + request.day(forecast.getCrossingAt()),
                List.of(
                    forecast.getText(),
                    Text.format(
                        "With 90%% confidence in the slope: from %s to %s.",
                        request.day(forecast.getEarliestAt()),
                        request.day(forecast.getLatestAt()))))
            : Banner.notice(
                fitted
                    ? "No drift that is clear of the noise reaches a limit within five years."
                    : "A forecast needs four runs since the last calibration."),
        new Columns(plots.stream().map(Chart::new).toList()));
  }
}
