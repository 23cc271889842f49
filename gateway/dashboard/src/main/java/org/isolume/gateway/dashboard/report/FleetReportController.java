package org.isolume.gateway.dashboard.report;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.RequestBean;
import io.micronaut.security.annotation.Secured;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.Report;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.fleet.FleetFilter;
import org.isolume.gateway.dashboard.fleet.OverviewController;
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
import org.isolume.v1.StateReason;

/** Every display that fits the overview's filters, as a PDF or a spreadsheet. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record FleetReportController(Services services) {
  private static final int PAGE_SIZE = 1000;

  private record Listing(StateCounts counts, List<DisplayOverview> displays) {}

  /** Fetched by name, so that a state that changes meanwhile moves no display between pages. */
  private Listing all(PageRequest request, FleetFilter filter) {
    ListDisplaysRequest.Builder call =
        filter.toRequest().setOrder(ListDisplaysRequest.Order.NAME).setPageSize(PAGE_SIZE);
    request.moment().ifPresent(call::setAt);
    List<DisplayOverview> displays = new ArrayList<>();
    ListDisplaysResponse page;
    do {
      page = services.fleet().listDisplays(call.build());
      displays.addAll(page.getDisplaysList());
      call.setPageToken(page.getNextPageToken());
    } while (!page.getNextPageToken().isEmpty());
    displays.sort(
        Comparator.comparing(
                (DisplayOverview each) ->
                    OverviewController.STATES.indexOf(each.getState().getStatus()))
            .thenComparing(
                each -> Labels.place(each.getWorkstation()), String.CASE_INSENSITIVE_ORDER));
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
            "forecast_crossing",
            "asset_tag",
            "warranty_until");
    for (DisplayOverview overview : all(request, filter).displays()) {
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
          overview.getForecast().getCrossingAt(),
          display.getAssetTag(),
          display.getWarrantyUntil());
    }
    return csv.download(fileName(request) + ".csv");
  }

  @Get("/fleet.pdf")
  HttpResponse<?> pdf(PageRequest request, @RequestBean FleetFilter filter) {
    Listing fleet = all(request, filter);
    StateCounts counts = fleet.counts();
    List<DisplayOverview> mismatched = mismatched(fleet.displays());
    boolean fit = counts.getCompliant() + counts.getMarginal() == counts.getTotal();
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Banner(
            counts.getTotal() > 0 && fit ? Block.Tone.GOOD : Block.Tone.CAUTION,
            OverviewController.headline(counts),
            OverviewController.STATES.stream()
                    .map(
                        state ->
                            Text.format(
                                "%,d %s",
                                OverviewController.count(counts, state), Labels.key(state)))
                    .collect(Collectors.joining(", "))
                + ". "
                + Labels.count(mismatched.size(), "mismatched pair")
                + "."));
    if (counts.getEmulated() > 0) {
      blocks.add(
          new Block.Paragraph(
              "EMULATED: the readings of "
                  + Labels.count(counts.getEmulated(), "display")
                  + " come from an emulator, not from light."));
    }
    List<List<Block.Cell>> reasons =
        fleet.displays().stream()
            .filter(
                each ->
                    each.getState().getReasonsList().stream()
                        .anyMatch(reason -> reason.getCode() != StateReason.Code.TEST_PASSED))
            .map(
                each ->
                    List.of(
                        Block.Cell.of(each.getState().getDisplay().getName()),
                        Block.Cell.of(Labels.place(each.getWorkstation())),
                        new Block.Cell(
                            Labels.of(each.getState().getStatus()),
                            Pdf.tone(Labels.badge(each.getState().getStatus()).style())),
                        Block.Cell.of(Labels.reasons(each.getState()))))
            .toList();
    if (!reasons.isEmpty()) {
      blocks.add(new Block.Heading("What needs attention"));
      blocks.add(new Block.Grid(List.of("Display", "Place", "State", "Why"), reasons));
    }
    if (!mismatched.isEmpty()) {
      blocks.add(new Block.Heading("Mismatched pairs"));
      blocks.add(
          new Block.Grid(
              List.of("Workstation", "Place", "Use", "Difference"),
              mismatched.stream()
                  .map(
                      each ->
                          Stream.of(
                                  each.getWorkstation().getName(),
                                  Labels.place(each.getWorkstation()),
                                  each.getState().getDisplay().getUse(),
                                  mismatch(each).orElseThrow())
                              .map(Block.Cell::of)
                              .toList())
                  .toList()));
    }
    blocks.add(new Block.Heading("Each display"));
    blocks.add(
        fleet.displays().isEmpty()
            ? new Block.Paragraph("No display fits the filters.")
            : Block.Grid.of(
                new Block.Table(
                    List.of(
                        "Display",
                        "Place",
                        "Last test",
                        "Black (cd/m²)",
                        "White (cd/m²)",
                        "Ratio",
                        "Contrast error",
                        "Policy",
                        "State"),
                    fleet.displays().stream().map(overview -> row(request, overview)).toList())));
    blocks.addAll(Pdf.signOff(request));
    return Pdf.download(
        fileName(request) + ".pdf",
        new Report(
            "Fleet report",
            Labels.joined("state on " + request.minute(moment(request)), scope(filter)),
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
            filter.visit().isEmpty()
                ? ""
                : "those that need a visit " + filter.visit().replace('-', ' '),
            filter.q().isBlank() ? "" : Text.quote(filter.q().strip()));
    return filters.isEmpty() ? "the whole fleet" : "only " + filters;
  }

  private static Timestamp moment(PageRequest request) {
    return request.moment().orElseGet(Timestamps::now);
  }

  private static String fileName(PageRequest request) {
    return "fleet-" + request.inputValue(moment(request), false);
  }

  /** One display of each workstation and use whose displays do not match. */
  private static List<DisplayOverview> mismatched(List<DisplayOverview> displays) {
    Map<List<String>, DisplayOverview> pairs = new LinkedHashMap<>();
    for (DisplayOverview each : displays) {
      FleetDisplay display = each.getState().getDisplay();
      if (mismatch(each).isPresent()) {
        pairs.putIfAbsent(List.of(display.getWorkstationId(), display.getUse()), each);
      }
    }
    return List.copyOf(pairs.values());
  }

  private static Optional<String> mismatch(DisplayOverview overview) {
    return overview.getState().getReasonsList().stream()
        .filter(reason -> reason.getCode() == StateReason.Code.MISMATCHED)
        .map(StateReason::getText)
        .findFirst();
  }

  private static Block.Row row(PageRequest request, DisplayOverview overview) {
    DisplayState state = overview.getState();
    FleetDisplay display = state.getDisplay();
    FleetRun run = state.getLastRun();
    return new Block.Row(
        Pdf.tone(Labels.badge(state.getStatus()).style()),
        List.of(
            Labels.joined(display.getName(), display.getEmulated() ? "emulated" : ""),
            Labels.place(overview.getWorkstation()),
            request.day(run.getFinishedAt(), run.getTimeRange()),
            Labels.figure(run.hasMinLuminance(), run.getMinLuminance()),
            Labels.figure(run.hasMaxLuminance(), run.getMaxLuminance()),
            Labels.figure(run.hasLuminanceRatio(), run.getLuminanceRatio()),
            Labels.percent(run.hasContrastErrorPercent(), run.getContrastErrorPercent()),
            state.getPolicyId(),
            Labels.of(state.getStatus())));
  }
}
