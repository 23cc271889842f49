package org.isolume.gateway.dashboard;

import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.report.Plot;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Actions;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Banner;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Chart;
import org.isolume.gateway.dashboard.Component.Columns;
import org.isolume.gateway.dashboard.Component.Fact;
import org.isolume.gateway.dashboard.Component.Facts;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.dashboard.Component.Paragraph;
import org.isolume.gateway.http.Response;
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
import org.isolume.v1.RunDetail;
import org.isolume.v1.StateReason;
import org.isolume.v1.TrendSeries;
import org.isolume.v1.VisualTestResult;

/** A display's state, now or at a past moment, and its trend. */
record DisplayPages(Services services) {
  private static final List<String> FILES =
      List.of("lut.csv", "calibration.cal", "display.icc", "target.icc", "link.icc", "link.cube");

  void addTo(Routes routes) {
    DisplayTab.STATE.serve(routes, this::statePage);
    DisplayTab.TREND.serve(routes, this::trendPage);
    routes.get("/displays/{id}/files/{name}", RequiredRole.VIEWER, this::file);
  }

  /** At the moment that the page is asked for, or else now. */
  DisplayState state(PageRequest visit, DisplayOverview overview) {
    return visit
        .moment()
        .map(
            at ->
                services
                    .fleet()
                    .getDisplayState(
                        GetDisplayStateRequest.newBuilder()
                            .setDisplayId(visit.id())
                            .setAt(at)
                            .build()))
        .orElse(overview.getState());
  }

  static Banner banner(PageRequest visit, DisplayState state) {
    Badge badge = Labels.badge(state.getStatus());
    return new Banner(
        badge.tone(),
        badge.text()
            + (visit.moment().isEmpty() ? "" : " on " + visit.minute(state.getAt()))
            + (state.getMayRead()
                ? ": fit to read on"
                : state.getStatus() == DisplayState.Status.FAILED
                    ? ": not fit to read on"
                    : ": not known to be fit to read on"),
        state.getReasonsList().stream().map(StateReason::getText).toList());
  }

  private Page statePage(PageRequest visit) {
    DisplayOverview overview = services.display(visit.id());
    DisplayState state = state(visit, overview);
    boolean now = visit.moment().isEmpty();
    Page page = DisplayTab.STATE.page(visit, overview).add(banner(visit, state));
    if (!now) {
      page.add(new Actions(new Link("Back to the present", visit.path())));
    }
    if (state.hasLastRun()) {
      RunDetail last = services.run(state.getLastRun().getId());
      page.add(
          Results.tiles(last.getResult()),
          new Results(services).plots(last.getResult(), last.getRun().getTarget(), 2));
    }
    page.add(
        new Columns(
            new Card("Tests", tests(visit, state)),
            new Card("Display", identity(state.getDisplay(), overview.getWorkstation()))),
        new Columns(
            calibration(visit, state),
            new Card(
                "State at a past moment",
                new Paragraph("Worked out from the history, with the policy that held then."),
                Inputs.query(
                    visit, "Show", Field.of("datetime-local", "at", "Moment").required()))));
    if (now) {
      page.add(new TaskPages(services).unfinished(visit, visit.id()))
          .add(new PresentationPages(services).latest(visit, visit.id()));
    }
    return page;
  }

  static Facts tests(PageRequest visit, DisplayState state) {
    VisualTestResult visual = state.getLastVisualTest();
    return new Facts(
        new Fact("Policy", state.getPolicyId()),
        new Fact("Last test", run(visit, state.getLastRun())),
        new Fact("Next test due", visit.day(state.getTestDueAt())),
        new Fact("Last uniformity test", run(visit, state.getLastUniformityRun())),
        new Fact(
            "Last visual test",
            state.hasLastVisualTest()
                ? Labels.joined(
                    visit.minute(visual.getPerformedAt()), Labels.passed(visual.getPassed()).text())
                : ""),
        new Fact(
            "Video LUT",
            new Label(Labels.of(state.getLut().getState()), state.getLut().getDetail())),
        new Fact(
            "Room light",
            state.hasIlluminanceLux() ? Text.number(state.getIlluminanceLux()) + " lux" : ""));
  }

  private static Label run(PageRequest visit, FleetRun run) {
    return run.getId().isEmpty()
        ? new Label(Labels.NONE)
        : Label.link(
            Labels.joined(visit.minute(run.getFinishedAt()), Labels.badge(run).text()),
            Labels.meter(run.getMeter()),
            Paths.run(run.getId()));
  }

  static Facts identity(FleetDisplay display, FleetWorkstation workstation) {
    boolean attached = !workstation.getId().isEmpty();
    return new Facts(
        new Fact("Model", Labels.model(display)),
        new Fact("Serial number", display.getSerialNumber()),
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

  static Facts calibrationFacts(PageRequest visit, FleetCalibration calibration) {
    return new Facts(
        new Fact("Made", visit.minute(calibration.getMadeAt())),
        new Fact(
            "Target",
            Text.format(
                "%s, %s to %s cd/m²",
                Labels.of(calibration.getSettings().getTarget()),
                Text.number(calibration.getMinLuminance()),
                Text.number(calibration.getMaxLuminance()))),
        new Fact("Meter", Labels.meter(calibration.getMeter())));
  }

  private static Card calibration(PageRequest visit, DisplayState state) {
    if (!state.hasCalibration()) {
      return new Card("Calibration", new Paragraph("None was made with Isolume."));
    }
    String query = "?calibration=" + Paths.encode(state.getCalibration().getId());
    return new Card(
        "Calibration",
        calibrationFacts(visit, state.getCalibration()),
        new Actions(
            FILES.stream()
                .map(name -> new Link(name, Paths.display(visit.id()) + "/files/" + name + query))
                .toList()));
  }

  private Response file(PageRequest visit) {
    return Response.download(
        services.calibrationFile(
            visit.id(), visit.query("calibration"), visit.request().pathParameter("name")));
  }

  DisplayTrend trend(String displayId) {
    return services.fleet().getTrend(GetTrendRequest.newBuilder().setDisplayId(displayId).build());
  }

  private Page trendPage(PageRequest visit) {
    Page page = DisplayTab.TREND.page(visit, services.display(visit.id()));
    DisplayTrend trend = trend(visit.id());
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
                "Forecast: a limit is crossed on " + visit.day(forecast.getCrossingAt()),
                List.of(
                    forecast.getText(),
                    Text.format(
                        "With 90%% confidence in the slope: from %s to %s.",
                        visit.day(forecast.getEarliestAt()), visit.day(forecast.getLatestAt()))))
            : Banner.notice(
                fitted
                    ? "No drift that is clear of the noise reaches a limit within five years."
                    : "A forecast needs four runs since the last calibration."),
        new Columns(plots.stream().map(Chart::new).toList()));
  }
}
