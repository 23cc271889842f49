package org.isolume.gateway.dashboard.fleet;

import com.google.protobuf.Timestamp;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestBean;
import io.micronaut.security.annotation.Secured;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Checkbox;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Listing;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Region;
import org.isolume.gateway.dashboard.ui.Component.Selection;
import org.isolume.gateway.dashboard.ui.Component.Share;
import org.isolume.gateway.dashboard.ui.Component.Shares;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Component.Tile;
import org.isolume.gateway.dashboard.ui.Component.Tiles;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DriftForecast;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.FollowUp;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.StateCounts;
import org.isolume.v1.StateReason;

/** The fleet, with what needs attention first. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
public record OverviewController(Services services) {
  /** Worst first. */
  public static final List<DisplayState.Status> STATES =
      List.of(
          DisplayState.Status.FAILED,
          DisplayState.Status.OVERDUE,
          DisplayState.Status.UNKNOWN,
          DisplayState.Status.MARGINAL,
          DisplayState.Status.COMPLIANT);

  private static final int PAGE_SIZE = 50;
  private static final int REFRESH_MILLIS = 30_000;

  /** A forecast further ahead calls for nothing yet, and is left to the display's trend. */
  private static final Duration FORECAST_HORIZON = Duration.ofDays(90);

  public static int count(StateCounts counts, DisplayState.Status state) {
    return switch (state) {
      case FAILED -> counts.getFailed();
      case OVERDUE -> counts.getOverdue();
      case MARGINAL -> counts.getMarginal();
      case COMPLIANT -> counts.getCompliant();
      default -> counts.getUnknown();
    };
  }

  /** How many are not fit to read on. */
  public static String headline(StateCounts counts) {
    int unfit = counts.getTotal() - counts.getCompliant() - counts.getMarginal();
    String displays = Labels.count(counts.getTotal(), "display");
    return counts.getTotal() == 0
        ? "No displays"
        : unfit == 0
            ? displays + ", all fit to read on"
            : Text.format("%,d of %s %s attention", unfit, displays, unfit == 1 ? "needs" : "need");
  }

  @Get("/")
  Page overview(
      PageRequest request,
      @RequestBean FleetFilter filter,
      @QueryValue(value = "page", defaultValue = "") String pageToken) {
    ListDisplaysResponse fleet =
        services
            .fleet()
            .listDisplays(
                filter.toRequest().setPageSize(PAGE_SIZE).setPageToken(pageToken).build());
    StateCounts counts = fleet.getCounts();
    Page page = new Page(request, Section.FLEET, "Fleet", headline(counts));
    boolean empty = request.http().getParameters().isEmpty() && hasNoDisplayAtAll(counts);
    if (!empty) {
      page.addActions(
          new Link("PDF report", request.at("/fleet.pdf", "page", "")),
          new Link("CSV", request.at("/fleet.csv", "page", "")));
    }
    if (request.hasRole(RequiredRole.PHYSICIST)) {
      page.addActions(
          new Link("Inventory", InventoryController.PATH, empty),
          new Link("Import a sheet", "/import"));
    }
    if (empty) {
      return page.add(new Listing(table(request, fleet)));
    }
    List<Component> summary = new ArrayList<>(emulated(counts));
    summary.addAll(List.of(tiles(request, filter.state(), counts), shares(counts)));
    List<Component> list = new ArrayList<>(List.of(new Listing(table(request, fleet))));
    if (request.hasRole(RequiredRole.PHYSICIST) && fleet.getDisplaysCount() > 0) {
      list.add(
          new Selection(
              false,
              BulkActionController.PATH,
              "Act on those ticked",
              List.of(
                  new Link(
                      Text.format("Act on all %,d", fleet.getTotalSize()),
                      request.at(BulkActionController.PATH, "all", "yes")))));
    }
    if (fleet.getTotalSize() > PAGE_SIZE) {
      list.add(
          new Paragraph(
              fleet.getDisplaysCount() + " of " + Labels.count(fleet.getTotalSize(), "display")));
    }
    list.addAll(request.pager(fleet.getNextPageToken()));
    return page.add(
        new Region("summary", REFRESH_MILLIS, summary),
        filterForm(request),
        new Region("displays", 0, list));
  }

  /** Retired ones count, since the filters are the way to them. */
  private boolean hasNoDisplayAtAll(StateCounts inUse) {
    ListDisplaysRequest any =
        ListDisplaysRequest.newBuilder().setIncludeRetired(true).setPageSize(1).build();
    return inUse.getTotal() == 0 && services.fleet().listDisplays(any).getDisplaysCount() == 0;
  }

  /** A notice, if any of the displays is emulated. */
  static List<Component> emulated(StateCounts counts) {
    return counts.getEmulated() == 0
        ? List.of()
        : List.of(
            Banner.notice(
                Text.format(
                    "Emulated: the readings of %s come from an emulator, not from light.",
                    counts.getEmulated() == counts.getTotal()
                        ? "every display here"
                        : Labels.count(counts.getEmulated(), "display") + " here")));
  }

  private HtmlForm filterForm(PageRequest request) {
    SelectOptions choices = new SelectOptions(services);
    return HtmlForm.query(
        request,
        "Search",
        Field.search("Search", "Name, model, serial number, room or site"),
        Field.hidden("state", ""),
        Field.hidden("room", ""),
        Field.select(
            "visit",
            "Needs a visit",
            "Any",
            SelectOptions.of(FleetFilter.Visit.WITHIN_A_WEEK, FleetFilter.Visit.WITHIN_A_MONTH)),
        choices.site("All sites"),
        Field.select("use", "Use", "All uses", choices.uses()),
        Field.select(
            "order",
            "Order",
            "Attention first",
            SelectOptions.of(ListDisplaysRequest.Order.NAME, ListDisplaysRequest.Order.TEST_DUE)),
        Field.flag("retired", "Show", "Displays in use", "Retired ones too", false));
  }

  private static Tiles tiles(PageRequest request, String chosen, StateCounts counts) {
    List<Tile> tiles = new ArrayList<>();
    tiles.add(
        new Tile(
            StatusStyle.PLAIN,
            "All displays",
            Text.format("%,d", counts.getTotal()),
            "",
            request.with("state", ""),
            chosen.isEmpty()));
    for (DisplayState.Status state : STATES) {
      Badge badge = Labels.badge(state);
      tiles.add(
          new Tile(
              badge.style(),
              badge.text(),
              Text.format("%,d", count(counts, state)),
              "",
              request.with("state", Labels.key(state)),
              chosen.equals(Labels.key(state))));
    }
    return new Tiles(tiles);
  }

  static Shares shares(StateCounts counts) {
    List<Share> shares = new ArrayList<>();
    long start = 0;
    for (DisplayState.Status state : STATES) {
      shares.add(new Share(Labels.badge(state).style(), start, count(counts, state)));
      start += count(counts, state);
    }
    return new Shares(Math.max(1, start), shares);
  }

  private Table table(PageRequest request, ListDisplaysResponse fleet) {
    Map<String, FollowUp> followUps =
        FollowUpController.newest(
            services,
            fleet.getDisplaysList().stream()
                .map(DisplayOverview::getState)
                .filter(state -> !state.getMayRead())
                .map(state -> state.getDisplay().getId())
                .toList());
    return Table.of(
        List.of("State", "Display", "Place", "Why", "Last test", "Next due"),
        fleet.getDisplaysList(),
        overview -> row(request, overview, followUps),
        request.http().getParameters().isEmpty()
            ? "No displays yet. Bring in your list of them under Inventory, or enrol a workstation under Administration."
            : "No display fits this search.");
  }

  private static List<Component> row(
      PageRequest request, DisplayOverview overview, Map<String, FollowUp> followUps) {
    DisplayState state = overview.getState();
    FleetDisplay display = state.getDisplay();
    FleetWorkstation workstation = overview.getWorkstation();
    Timestamp tested = state.getLastRun().getFinishedAt();
    Badge badge = Labels.badge(state.getStatus());
    String followUp =
        FollowUpController.brief(
            request, followUps.getOrDefault(display.getId(), FollowUp.getDefaultInstance()));
    return List.of(
        request.hasRole(RequiredRole.PHYSICIST, workstation.getSiteId())
            ? new Actions(new Checkbox(display.getId(), "Tick " + display.getName()), badge)
            : badge,
        Label.link(display.getName(), Labels.model(display), Paths.display(display.getId())),
        new Label(
            workstation.getRoomName().isEmpty() ? Labels.NONE : workstation.getRoomName(),
            workstation.getSiteName()),
        followUp.isEmpty()
            ? reasonCell(overview)
            : new Component.Lines(
                List.of(
                    reasonCell(overview),
                    Label.link(followUp, "", Paths.display(display.getId())))),
        dated(request, tested),
        Labels.awaitsNextTest(state)
            ? dated(request, state.getTestDueAt())
            : new Label(Labels.NONE));
  }

  /** The worst reason in brief, and what else there is. The display's page has it all. */
  private static Label reasonCell(DisplayOverview overview) {
    List<StateReason> reasons = overview.getState().getReasonsList();

    long more =
        reasons.stream()
            .skip(1)
            .filter(each -> each.getCode() != StateReason.Code.TEST_PASSED)
            .filter(each -> each.getCode() != StateReason.Code.DRIFTING)
            .count();
    return brief(
        reasons.get(0),
        Labels.joined(nearForecast(overview), more == 0 ? "" : Labels.count(more, "more reason")));
  }

  /** A reason's cause, with its next step and a remark below. A pass is given with its day. */
  static Label brief(StateReason reason, String remark) {
    return reason.getCause().isEmpty() || reason.getCode() == StateReason.Code.TEST_PASSED
        ? new Label(reason.getText(), remark)
        : new Label(reason.getCause(), Labels.joined(reason.getNextStep(), remark));
  }

  private static String nearForecast(DisplayOverview overview) {
    DriftForecast forecast = overview.getForecast();
    DisplayState state = overview.getState();
    long ahead = forecast.getCrossingAt().getSeconds() - state.getAt().getSeconds();
    return ahead > FORECAST_HORIZON.toSeconds() ? "" : forecast.getText();
  }

  private static Label dated(PageRequest request, Timestamp time) {
    return new Label(request.day(time), time.getSeconds() == 0 ? "" : request.daysFromNow(time))
        .noWrap();
  }
}
