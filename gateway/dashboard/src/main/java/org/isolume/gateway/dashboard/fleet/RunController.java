package org.isolume.gateway.dashboard.fleet;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.security.annotation.Secured;
import java.util.ArrayList;
import java.util.List;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Collapsible;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetRun;
import org.isolume.v1.PatchReading;
import org.isolume.v1.RunDetail;
import org.isolume.v1.RunPurpose;
import org.isolume.v1.SetBaselineRequest;
import org.isolume.v1.Verdict;

/** One run, as it was recorded. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record RunController(Services services) {
  private static final int MAX_LISTED = 300;

  static Banner banner(FleetRun run) {
    Badge badge = Labels.badge(run);
    List<String> lines = new ArrayList<>(List.of(run.getSummary()));
    lines.addAll(run.getCautionsList());
    if (!run.getVoidReason().isEmpty()) {
      lines.add(0, "It was voided, and counts for no state: " + run.getVoidReason());
    }
    if (run.getTableDiscarded()) {
      lines.add("The new table was taken off again, so this run does not set the display's state.");
    }
    if (run.getMeter().getEmulated()) {
      lines.add("Emulated: these readings do not come from light.");
    }
    return new Banner(badge.style(), badge.text(), lines);
  }

  @Get("/runs/{id}")
  Page run(PageRequest request, @PathVariable String id) {
    RunDetail detail = services.run(id);
    FleetRun run = detail.getRun();
    boolean calibration = run.getPurpose() == RunPurpose.RUN_PURPOSE_CALIBRATE;
    Page page =
        new Page(
                request,
                Section.FLEET,
                (calibration ? "Calibration" : "Test")
                    + " of "
                    + request.when(Results.timeOf(run), run.getTimeRange()),
                Labels.joined(run.getPolicyId(), run.getSource()))
            .backTo(services.displayName(run.getDisplayId()), Paths.display(run.getDisplayId()));
    if (!detail.hasResult()) {
      boolean running = run.getStatus() == FleetRun.Status.RUNNING;
      return page.add(new LiveRun(services).region(List.of(banner(run)), run.getId(), running));
    }
    CheckResponse result = detail.getResult();
    Results results = new Results(services);
    page.addActions(
            new Link("PDF report", Paths.run(run.getId()) + "/report.pdf"),
            new Link("Readings as CSV", Paths.run(run.getId()) + "/readings.csv"))
        .add(banner(run))
        .add(results.details(result, run.getTarget()));
    if (services.mayChange(request, run.getDisplayId()) && run.getVoidReason().isEmpty()) {
      page.addActions(new Link("Void it", VoidingController.path(run.getDisplayId(), run.getId())));
      if (run.getVerdict() == Verdict.PASS && run.hasMaxLuminance() && !run.getTableDiscarded()) {
        page.addActions(
            new Button(
                "Make it the baseline",
                Paths.run(run.getId()) + "/baseline",
                "Measure changes from this test?"));
      }
    }
    if (detail.hasBefore()) {
      page.add(
          new Card(
              "Before the calibration",
              new Paragraph(detail.getBefore().getSummary()),
              Results.tests(detail.getBefore().getTestsList())));
    }
    if (detail.getJudgementsCount() > 0) {
      page.add(new Card("Judged again under later policies", judgements(detail)));
    }
    List<PatchReading> readings = result.getMeasurements().getReadingsList();
    return readings.size() > MAX_LISTED
        ? page
        : page.add(new Collapsible("Raw readings", List.of(Results.readings(readings))));
  }

  @Post("/runs/{id}/baseline")
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> setBaseline(@PathVariable String id) {
    String displayId = services.run(id).getRun().getDisplayId();
    services
        .history()
        .setBaseline(SetBaselineRequest.newBuilder().setDisplayId(displayId).setRunId(id).build());
    return Responses.redirect(Paths.display(displayId));
  }

  private static Table judgements(RunDetail detail) {
    return Table.of(
        List.of("Policy", "Why", "Verdict"),
        detail.getJudgementsList(),
        each ->
            List.of(
                new Label(each.getPolicyId(), each.getUse() + ", version " + each.getUseVersion()),
                new Label(each.getSummary()),
                Labels.badge(each)),
        "");
  }
}
