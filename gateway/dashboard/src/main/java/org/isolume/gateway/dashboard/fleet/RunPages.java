package org.isolume.gateway.dashboard.fleet;

import com.google.protobuf.Timestamp;
import java.util.ArrayList;
import java.util.List;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.report.Csv;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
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
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Response;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetRun;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.RunDetail;
import org.isolume.v1.RunPurpose;

/** One run, as it was recorded. */
public record RunPages(Services services) {
  private static final int MAX_LISTED = 300;

  public void addTo(Routes routes) {
    routes.page("/runs/{id}", RequiredRole.VIEWER, this::run);
    routes.get("/runs/{id}/report.pdf", RequiredRole.VIEWER, this::pdf);
    routes.get("/runs/{id}/readings.csv", RequiredRole.VIEWER, this::csv);
  }

  static Banner banner(FleetRun run) {
    Badge badge = Labels.badge(run);
    List<String> lines = new ArrayList<>(List.of(run.getSummary()));
    lines.addAll(run.getCautionsList());
    if (run.getTableDiscarded()) {
      lines.add("The new table was taken off again, so this run does not set the display's state.");
    }
    if (run.getMeter().getEmulated()) {
      lines.add("Emulated: these readings do not come from light.");
    }
    return new Banner(badge.style(), badge.text(), lines);
  }

  private Page run(PageRequest request) {
    RunDetail detail = services.run(request.id());
    FleetRun run = detail.getRun();
    boolean calibration = run.getPurpose() == RunPurpose.RUN_PURPOSE_CALIBRATE;
    Page page =
        new Page(
                Section.FLEET,
                (calibration ? "Calibration" : "Test") + " of " + request.minute(timeOf(run)),
                Labels.joined(run.getPolicyId(), run.getSource()))
            .backTo(displayName(run), Paths.display(run.getDisplayId()));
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

  private static Timestamp timeOf(FleetRun run) {
    return run.hasFinishedAt() ? run.getFinishedAt() : run.getStartedAt();
  }

  private String displayName(FleetRun run) {
    return services.display(run.getDisplayId()).getState().getDisplay().getName();
  }

  private RunDetail finished(PageRequest request) {
    RunDetail detail = services.run(request.id());
    if (!detail.hasResult()) {
      throw new HttpProblem(409, "This run has no result.");
    }
    return detail;
  }

  private Response pdf(PageRequest request) {
    RunDetail detail = finished(request);
    FleetRun run = detail.getRun();
    CheckResponse again =
        services
            .compliance()
            .check(
                Results.recheck(detail.getResult(), run.getTarget())
                    .setDisplayName(Labels.joined(displayName(run), request.minute(timeOf(run))))
                    .addReportFormats(ReportFormat.REPORT_FORMAT_PDF)
                    .build());
    if (again.getVerdict() != detail.getResult().getVerdict()) {
      throw new HttpProblem(
          409,
          "This version of Isolume judges these readings otherwise than the one that recorded them."
              + " The display's PDF report, for the moment of the run, gives the recorded result.");
    }
    return Response.download(again.getReports(0))
        .withFileName("run-" + request.inputValue(timeOf(run), false) + ".pdf");
  }

  private Response csv(PageRequest request) {
    RunDetail detail = finished(request);
    Csv csv = new Csv("R", "G", "B", "Y", "x", "y");
    for (PatchReading reading : detail.getResult().getMeasurements().getReadingsList()) {
      csv.row(
          255 * reading.getDrive().getRed(),
          255 * reading.getDrive().getGreen(),
          255 * reading.getDrive().getBlue(),
          reading.getLuminance(),
          reading.hasChromaticity() ? reading.getChromaticity().getX() : null,
          reading.hasChromaticity() ? reading.getChromaticity().getY() : null);
    }
    return csv.download("readings-" + request.inputValue(timeOf(detail.getRun()), false) + ".csv");
  }
}
