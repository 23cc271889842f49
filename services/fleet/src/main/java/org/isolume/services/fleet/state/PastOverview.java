package org.isolume.services.fleet.state;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.isolume.services.fleet.inventory.Placements;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListDisplaysResponse;

/** The overview as it stood at a past moment, worked out from the history. It has no forecasts. */
final class PastOverview {
  private PastOverview() {}

  static ListDisplaysResponse list(Sql sql, ListDisplaysRequest request) {
    ResultPage page = ResultPage.of(request.getPageSize(), request.getPageToken());
    long moment = Times.pastOrNow("The moment", true, request.getAt(), sql.now());
    States states = States.at(sql, true, Times.stamp(moment), "", () -> ZoneOffset.UTC);
    Placements placements = new Placements(sql);
    // The stored rows are of today, so they are asked only for the search and the caller's rights.
    Where searched =
        Overview.filters(
            sql,
            request.toBuilder()
                .clearSiteId()
                .clearRoomId()
                .clearWorkstationId()
                .clearUse()
                .setIncludeRetired(true)
                .build());
    ListDisplaysResponse.Builder reply = ListDisplaysResponse.newBuilder();
    StateTally tally = new StateTally();
    List<DisplayOverview> found = new ArrayList<>();
    for (String id :
        sql.texts("select display_id from overview" + searched.clause(), searched.values())) {
      FleetWorkstation place = placements.at(id, moment);
      if (!fits(request.getSiteId(), place.getSiteId())
          || !fits(request.getRoomId(), place.getRoomId())
          || !fits(request.getWorkstationId(), place.getId())
          || !states.facts(id).existed()) {
        continue;
      }
      DisplayState state = states.assess(id).state();
      FleetDisplay display = state.getDisplay();
      if (fits(request.getUse(), display.getUse())
          && (request.getIncludeRetired() || !display.getRetired())) {
        tally.add(place.getSiteId(), state.getStatusValue(), display.getEmulated(), 1);
        if (request.getStatusesCount() == 0
            || request.getStatusesList().contains(state.getStatus())) {
          DisplayOverview.Builder row = DisplayOverview.newBuilder().setState(state);
          found.add((place.getId().isEmpty() ? row : row.setWorkstation(place)).build());
        }
      }
    }
    tally.writeTo(reply);
    found.sort(Comparator.comparing(DisplayOverview::getState, order(request.getOrder())));
    List<DisplayOverview> rest = page.cut(found);
    return reply
        .setTotalSize(found.size())
        .addAllDisplays(page.items(rest))
        .setNextPageToken(page.nextToken(rest))
        .build();
  }

  private static boolean fits(String filter, String value) {
    return filter.isEmpty() || filter.equals(value);
  }

  private static Comparator<DisplayState> order(ListDisplaysRequest.Order order) {
    Comparator<DisplayState> byName =
        Comparator.comparing(
                (DisplayState state) -> state.getDisplay().getName(), String.CASE_INSENSITIVE_ORDER)
            .thenComparing(state -> state.getDisplay().getId());
    Comparator<DisplayState> byDueDate =
        Comparator.comparingLong((DisplayState state) -> Times.millis(state.getTestDueAt()))
            .thenComparing(byName);
    return switch (order) {
      case NAME -> byName;
      case TEST_DUE -> byDueDate;
      case ORDER_UNSPECIFIED, UNRECOGNIZED ->
          Comparator.comparingInt(
                  (DisplayState state) -> StateDraft.WORST_FIRST.indexOf(state.getStatus()))
              .thenComparing(byDueDate);
    };
  }
}
