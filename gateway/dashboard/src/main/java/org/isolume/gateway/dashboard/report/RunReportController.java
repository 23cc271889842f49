package org.isolume.gateway.dashboard.report;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.security.annotation.Secured;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.fleet.Results;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.RunDetail;

/** One run as a PDF, and its readings as a spreadsheet. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record RunReportController(Services services) {
  @Get("/runs/{id}/report.pdf")
  HttpResponse<?> pdf(PageRequest request, @PathVariable String id) {
    RunDetail detail = finished(id);
    FleetRun run = detail.getRun();
    DisplayOverview overview = services.display(run.getDisplayId());
    FleetDisplay display = overview.getState().getDisplay();
    DisplayDetails.Builder details =
        DisplayDetails.newBuilder()
            .setModel((display.getManufacturer() + " " + display.getModel()).strip())
            .setSerialNumber(display.getSerialNumber())
            .setSite(overview.getWorkstation().getSiteName());
    if (detail.getResult().getMeasurements().getDetails().getDate().isEmpty()) {
      details.setDate(request.inputValue(Results.timeOf(run), false));
    }
    CheckResponse again =
        services
            .compliance()
            .check(
                Results.recheck(detail.getResult(), run.getTarget())
                    .setDisplayName(
                        Labels.joined(
                            display.getName(),
                            request.when(Results.timeOf(run), run.getTimeRange())))
                    .setDetails(details)
                    .addReportFormats(ReportFormat.REPORT_FORMAT_PDF)
                    .build());
    if (again.getVerdict() != detail.getResult().getVerdict()) {
      throw new HttpProblem(
          409,
          "This version of Isolume judges these readings otherwise than the one that recorded them."
              + " The display's PDF report, for the moment of the run, gives the recorded result.");
    }
    return Responses.withFileName(
        Responses.bytes("application/pdf", again.getReports(0).getContent()),
        "run-" + request.inputValue(Results.timeOf(run), false) + ".pdf");
  }

  @Get("/runs/{id}/readings.csv")
  HttpResponse<?> csv(PageRequest request, @PathVariable String id) {
    RunDetail detail = finished(id);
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
    return csv.download(
        "readings-" + request.inputValue(Results.timeOf(detail.getRun()), false) + ".csv");
  }

  private RunDetail finished(String id) {
    RunDetail detail = services.run(id);
    if (!detail.hasResult()) {
      throw new HttpProblem(409, "This run has no result.");
    }
    return detail;
  }
}
