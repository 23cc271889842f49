package org.isolume.gateway.dashboard;

import com.google.common.base.Splitter;
import com.google.protobuf.Timestamp;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Banner;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.dashboard.Component.Paragraph;
import org.isolume.gateway.dashboard.Component.Region;
import org.isolume.gateway.dashboard.Component.Share;
import org.isolume.gateway.dashboard.Component.Shares;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.dashboard.Component.Tile;
import org.isolume.gateway.dashboard.Component.Tiles;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListDisplaysResponse;
import org.isolume.v1.StateCounts;
import org.isolume.v1.StateReason;

/** The fleet, with what needs attention first. */
record OverviewPage(Services services) {
  /** Worst first. */
  static final List<DisplayState.Status> STATES =
      List.of(
          DisplayState.Status.FAILED,
          DisplayState.Status.OVERDUE,
          DisplayState.Status.UNKNOWN,
          DisplayState.Status.MARGINAL,
          DisplayState.Status.COMPLIANT);

  private static final int PAGE_SIZE = 50;
  private static final int REFRESH_MILLIS = 30_000;

  void addTo(Routes routes) {
    routes.page("/", RequiredRole.VIEWER, this::overview);
  }

  /** The filters in a page's address. */
  static ListDisplaysRequest.Builder filters(PageRequest visit) {
    ListDisplaysRequest.Builder request =
        ListDisplaysRequest.newBuilder()
            .setQuery(visit.query("q"))
            .setSiteId(visit.query("site"))
            .setRoomId(visit.query("room"))
            .setUse(visit.query("use"))
            .setIncludeRetired(visit.query("retired").equals("yes"))
            .setOrder(
                FormValues.choice(
                    visit.query("order"), ListDisplaysRequest.Order.ORDER_UNSPECIFIED));
    if (!visit.query("state").isEmpty()) {
      request.addStatuses(FormValues.choice(visit.query("state"), DisplayState.Status.UNKNOWN));
    }
    return request;
  }

  static int count(StateCounts counts, DisplayState.Status state) {
    return switch (state) {
      case FAILED -> counts.getFailed();
      case OVERDUE -> counts.getOverdue();
      case MARGINAL -> counts.getMarginal();
      case COMPLIANT -> counts.getCompliant();
      default -> counts.getUnknown();
    };
  }

  /** How many are not fit to read on. */
  static String headline(StateCounts counts) {
    int unfit = counts.getTotal() - counts.getCompliant() - counts.getMarginal();
    String displays = Labels.count(counts.getTotal(), "display");
    return counts.getTotal() == 0
        ? "No displays"
        : unfit == 0
            ? displays + ", all fit to read on"
            : Text.format("%,d of %s %s attention", unfit, displays, unfit == 1 ? "needs" : "need");
  }

  private Page overview(PageRequest visit) {
    ListDisplaysResponse fleet =
        services
            .fleet()
            .listDisplays(
                filters(visit).setPageSize(PAGE_SIZE).setPageToken(visit.query("page")).build());
    StateCounts counts = fleet.getCounts();
    Page page =
        new Page(Section.FLEET, "Fleet", headline(counts))
            .offer(
                new Link("PDF report", visit.at("/fleet.pdf", "page", "")),
                new Link("CSV", visit.at("/fleet.csv", "page", "")));
    if (visit.may(RequiredRole.PHYSICIST)) {
      page.offer(new Link("Add a display", "/add-display"));
    }
    List<Component> summary = new ArrayList<>(List.of(tiles(visit, counts), shares(counts)));
    if (counts.getEmulated() > 0) {
      summary.add(
          0,
          Banner.notice(
              Text.format(
                  "Emulated: the readings of %s come from an emulator, not from light.",
                  counts.getEmulated() == counts.getTotal()
                      ? "every display here"
                      : Labels.count(counts.getEmulated(), "display") + " here")));
    }
    List<Component> list = new ArrayList<>(List.of(new Card("", table(visit, fleet))));
    if (fleet.getTotalSize() > PAGE_SIZE) {
      list.add(
          new Paragraph(
              fleet.getDisplaysCount() + " of " + Labels.count(fleet.getTotalSize(), "display")));
    }
    list.addAll(visit.pager(fleet.getNextPageToken()));
    return page.add(
        new Region("summary", REFRESH_MILLIS, summary),
        filterForm(visit),
        new Region("displays", 0, list));
  }

  private Inputs filterForm(PageRequest visit) {
    Choices choices = new Choices(services);
    return Inputs.query(
        visit,
        "Search",
        Field.search("Search", "Name, model, serial number, room or site"),
        Field.hidden("state", ""),
        Field.hidden("room", ""),
        choices.site("All sites"),
        Field.select("use", "Use", "All uses", choices.uses()),
        Field.select(
            "order",
            "Order",
            "Attention first",
            Choices.of(ListDisplaysRequest.Order.NAME, ListDisplaysRequest.Order.TEST_DUE)),
        Field.flag("retired", "Show", "Displays in use", "Retired ones too", false));
  }

  private static Tiles tiles(PageRequest visit, StateCounts counts) {
    String chosen = visit.query("state");
    List<Tile> tiles = new ArrayList<>();
    tiles.add(
        new Tile(
            StatusStyle.PLAIN,
            "All displays",
            Text.format("%,d", counts.getTotal()),
            "",
            visit.with("state", ""),
            chosen.isEmpty()));
    for (DisplayState.Status state : STATES) {
      Badge badge = Labels.badge(state);
      tiles.add(
          new Tile(
              badge.tone(),
              badge.text(),
              Text.format("%,d", count(counts, state)),
              "",
              visit.with("state", Labels.key(state)),
              chosen.equals(Labels.key(state))));
    }
    return new Tiles(tiles);
  }

  private static Shares shares(StateCounts counts) {
    List<Share> shares = new ArrayList<>();
    long start = 0;
    for (DisplayState.Status state : STATES) {
      shares.add(new Share(Labels.badge(state).tone(), start, count(counts, state)));
      start += count(counts, state);
    }
    return new Shares(Math.max(1, start), shares);
  }

  private static Table table(PageRequest visit, ListDisplaysResponse fleet) {
    return Table.of(
        List.of("State", "Display", "Place", "Why", "Last test", "Next due"),
        fleet.getDisplaysList(),
        overview -> row(visit, overview),
        visit.request().query().isEmpty()
            ? "No displays yet. Enrol a workstation under Administration, or add a display and upload its readings."
            : "No display fits this search.");
  }

  private static List<Component> row(PageRequest visit, DisplayOverview overview) {
    DisplayState state = overview.getState();
    FleetDisplay display = state.getDisplay();
    FleetWorkstation workstation = overview.getWorkstation();
    Timestamp tested = state.getLastRun().getFinishedAt();

    return List.of(
        Labels.badge(state.getStatus()),
        Label.link(display.getName(), Labels.model(display), Paths.display(display.getId())),
        new Label(
            workstation.getRoomName().isEmpty() ? Labels.NONE : workstation.getRoomName(),
            workstation.getSiteName()),
        why(overview),
        dated(visit, tested),
        dated(visit, state.getTestDueAt()));
  }

  /** The worst reason in brief, and what else there is. The display's page has it all. */
  private static Label why(DisplayOverview overview) {
    List<StateReason> reasons = overview.getState().getReasonsList();
    List<String> sentences =
        Splitter.onPattern("(?<=\\.) (?=\\p{Lu})").splitToList(reasons.get(0).getText());
    long more =
        reasons.stream()
            .skip(1)
            .filter(each -> each.getCode() != StateReason.Code.TEST_PASSED)
            .count();
    return new Label(
        sentences.get(0),
        Labels.joined(
            sentences.size() > 1 ? sentences.get(1) : overview.getForecast().getText(),
            more == 0 ? "" : Labels.count(more, "more reason")));
  }

  private static Label dated(PageRequest visit, Timestamp time) {
    return new Label(visit.day(time), time.getSeconds() == 0 ? "" : visit.daysFromNow(time))
        .unbroken();
  }
}
