package org.isolume.gateway.dashboard.report;

import com.google.protobuf.util.Timestamps;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.RequestBean;
import io.micronaut.security.annotation.Secured;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.Report;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.fleet.FleetFilter;
import org.isolume.gateway.dashboard.fleet.OverviewController;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.Room;
import org.isolume.v1.StateCounts;

/** Every display that fits the overview's filters, as a PDF or a spreadsheet. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record FleetReportController(Services services) {
  private static final int PAGE_SIZE = 1000;

  private record Listing(StateCounts counts, List<DisplayOverview> displays) {}

  /** Fetched by name, so that a state that changes meanwhile moves no display between pages. */
  private Listing all(FleetFilter filter) {
    ListDisplaysRequest.Builder call =
        filter.toRequest().setOrder(ListDisplaysRequest.Order.NAME).setPageSize(PAGE_SIZE);
    List<DisplayOverview> displays = new ArrayList<>();
    ListDisplaysResponse page;
    do {
      page = services.fleet().listDisplays(call.build());
      displays.addAll(page.getDisplaysList());
      call.setPageToken(page.getNextPageToken());
    } while (!page.getNextPageToken().isEmpty());
    displays.sort(
        Comparator.comparing(
            each -> OverviewController.STATES.indexOf(each.getState().getStatus())));
    return new Listing(page.getCounts(), displays);
  }

  @Get("/fleet.csv")
  HttpResponse<?> csv(PageRequest request, @RequestBean FleetFilter filter) {
    Csv csv =
        new Csv(
            "id",
            "display",
            "state",
            "reasons",
            "site",
            "room",
            "workstation",
            "use",
            "policy",
            "manufacturer",
            "model",
            "serial_number",
            "emulated",
            "last_test",
            "test_due",
            "last_calibration",
            "min_luminance_cd_m2",
            "max_luminance_cd_m2",
            "contrast_error_percent",
            "forecast_crossing");
    for (DisplayOverview overview : all(filter).displays()) {
      DisplayState state = overview.getState();
      FleetDisplay display = state.getDisplay();
      FleetRun run = state.getLastRun();
      csv.row(
          display.getId(),
          display.getName(),
          Labels.key(state.getStatus()),
          Labels.reasons(state),
          overview.getWorkstation().getSiteName(),
          overview.getWorkstation().getRoomName(),
          overview.getWorkstation().getName(),
          display.getUse(),
          state.getPolicyId(),
          display.getManufacturer(),
          display.getModel(),
          display.getSerialNumber(),
          display.getEmulated(),
          run.getFinishedAt(),
          state.getTestDueAt(),
          state.getCalibration().getMadeAt(),
          run.hasMinLuminance() ? run.getMinLuminance() : null,
          run.hasMaxLuminance() ? run.getMaxLuminance() : null,
          run.hasContrastErrorPercent() ? run.getContrastErrorPercent() : null,
          overview.getForecast().getCrossingAt());
    }
    return csv.download("fleet-" + LocalDate.now(request.zone()) + ".csv");
  }

  @Get("/fleet.pdf")
  HttpResponse<?> pdf(PageRequest request, @RequestBean FleetFilter filter) {
    Listing fleet = all(filter);
    StateCounts counts = fleet.counts();
    boolean fit = counts.getCompliant() + counts.getMarginal() == counts.getTotal();
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Banner(
            counts.getTotal() > 0 && fit ? Block.Tone.GOOD : Block.Tone.CAUTION,
            OverviewController.headline(counts),
            OverviewController.STATES.stream()
                .map(state -> OverviewController.count(counts, state) + " " + Labels.key(state))
                .collect(Collectors.joining(", "))));
    if (counts.getEmulated() > 0) {
      blocks.add(
          new Block.Paragraph(
              "EMULATED: the readings of "
                  + Labels.count(counts.getEmulated(), "display")
                  + " come from an emulator, not from light."));
    }
    blocks.add(
        Pdf.table(
            Table.of(
                List.of("Display", "Place", "Why", "Last test", "State"),
                fleet.displays(),
                overview -> row(request, overview),
                "No display fits the filters.")));
    blocks.addAll(Pdf.signOff(request));
    return Pdf.download(
        "fleet-" + LocalDate.now(request.zone()) + ".pdf",
        new Report(
            "Fleet report",
            Labels.joined(request.minute(Timestamps.now()), scope(filter)),
            blocks));
  }

  /** The filters in words, so that a part of the fleet is never taken for the whole. */
  private String scope(FleetFilter filter) {
    String site = filter.site();
    String room = filter.room();
    String filters =
        Labels.joined(
            new SelectOptions(services).siteNames().getOrDefault(site, site),
            services.rooms().stream()
                .filter(each -> each.getId().equals(room))
                .map(Room::getName)
                .findFirst()
                .orElse(room),
            filter.use(),
            filter.state(),
            filter.q().isBlank() ? "" : Text.quote(filter.q().strip()));
    return filters.isEmpty() ? "the whole fleet" : "only " + filters;
  }

  private static List<Component> row(PageRequest request, DisplayOverview overview) {
    DisplayState state = overview.getState();
    FleetDisplay display = state.getDisplay();
    return List.of(
        new Label(display.getName(), display.getEmulated() ? "emulated" : ""),
        new Label(Labels.place(overview.getWorkstation())),
        new Label(Labels.reasons(state)),
        new Label(
            request.day(state.getLastRun().getFinishedAt(), state.getLastRun().getTimeRange())),
        Labels.badge(state.getStatus()));
  }
}
