package org.isolume.gateway.dashboard.report;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.security.annotation.Secured;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.report.Block;
import org.isolume.core.report.Report;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.fleet.DisplayController;
import org.isolume.gateway.dashboard.fleet.HistoryController;
import org.isolume.gateway.dashboard.fleet.Results;
import org.isolume.gateway.dashboard.fleet.TrendPlots;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayTrend;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListHistoryRequest;
import org.isolume.v1.ListHistoryResponse;

/** For an auditor: a display's state at any moment as a PDF, and its history as a spreadsheet. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record DisplayReportController(Services services, DisplayController pages) {
  private static final int RECORDS_IN_PDF = 100;
  private static final int PAGE_SIZE = 1000;

  @Get("/displays/{id}/report.pdf")
  HttpResponse<?> pdf(PageRequest request, @PathVariable String id) {

    DisplayOverview overview = services.display(id);
    DisplayState state = pages.state(request, overview);
    FleetDisplay display = state.getDisplay();
    Banner banner = DisplayController.banner(request, state);
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Banner(
            Pdf.tone(banner.style()), Labels.of(state.getStatus()), Labels.reasons(state)));
    if (display.getEmulated()) {
      blocks.add(new Block.Paragraph("EMULATED: these readings do not come from light."));
    }
    blocks.add(Pdf.facts(DisplayController.identity(display, overview.getWorkstation())));
    blocks.add(new Block.Heading("Tests"));
    blocks.add(Pdf.facts(DisplayController.tests(request, state)));
    if (state.hasLastRun()) {
      CheckResponse result = services.run(state.getLastRun().getId()).getResult();
      blocks.add(new Block.Heading("The last test, as recorded: " + result.getPolicy().getTitle()));
      blocks.add(Pdf.table(Results.tests(result.getTestsList())));
      blocks.add(new Block.Notes(result.getNotesList()));
    }
    if (state.hasCalibration()) {
      blocks.add(new Block.Heading("Calibration"));
      blocks.add(Pdf.facts(DisplayController.calibrationFacts(request, state.getCalibration())));
    }
    if (request.moment().isEmpty()) {
      blocks.addAll(trend(pages.trend(id)));
    }
    ListHistoryResponse history =
        services
            .history()
            .listHistory(
                ListHistoryRequest.newBuilder()
                    .setDisplayId(id)
                    .setUntil(state.getAt())
                    .setPageSize(RECORDS_IN_PDF)
                    .build());
    blocks.add(
        new Block.Heading(
            history.getNextPageToken().isEmpty()
                ? "History"
                : "History: the last " + RECORDS_IN_PDF + " records"));
    blocks.add(Pdf.table(HistoryController.table(request, history.getRecordsList())));
    blocks.addAll(Pdf.signOff(request));
    return Pdf.download(
        fileName(display) + "-" + request.inputValue(state.getAt(), false) + ".pdf",
        new Report(
            "Display report",
            Labels.joined(display.getName(), "state on " + request.minute(state.getAt())),
            blocks));
  }

  private static List<Block> trend(DisplayTrend trend) {
    List<Block> blocks = new ArrayList<>(TrendPlots.of(trend));
    if (trend.hasForecast()) {
      blocks.add(0, new Block.Paragraph(trend.getForecast().getText()));
    }
    if (!blocks.isEmpty()) {
      blocks.add(0, new Block.Heading("Trend"));
    }
    return blocks;
  }

  @Get("/displays/{id}/history.csv")
  HttpResponse<?> csv(@PathVariable String id) {
    FleetDisplay display = services.display(id).getState().getDisplay();
    Csv csv =
        new Csv(
            "position",
            "occurred",
            "kind",
            "summary",
            "verdict",
            "min_luminance_cd_m2",
            "max_luminance_cd_m2",
            "contrast_error_percent",
            "meter",
            "emulated",
            "recorded",
            "recorded_by",
            "hash");
    ListHistoryRequest.Builder call =
        ListHistoryRequest.newBuilder().setDisplayId(id).setPageSize(PAGE_SIZE);
    do {
      ListHistoryResponse page = services.history().listHistory(call.build());
      for (HistoryRecord each : page.getRecordsList()) {
        FleetRun run = each.getRun();
        csv.row(
            each.getPosition(),
            each.getOccurredAt(),
            Labels.key(each.getKind()),
            each.getSummary(),
            each.hasRun() ? Labels.badge(run).text() : "",
            run.hasMinLuminance() ? run.getMinLuminance() : null,
            run.hasMaxLuminance() ? run.getMaxLuminance() : null,
            run.hasContrastErrorPercent() ? run.getContrastErrorPercent() : null,
            Labels.meter(run.getMeter()),
            display.getEmulated() || run.getMeter().getEmulated(),
            each.getRecordedAt(),
            each.getRecordedBy(),
            each.getHash());
      }
      call.setPageToken(page.getNextPageToken());
    } while (!call.getPageToken().isEmpty());
    return csv.download(fileName(display) + "-history.csv");
  }

  private static String fileName(FleetDisplay display) {
    return display.getName().replaceAll("[^\\p{L}\\p{N}]+", "-");
  }
}
