package org.isolume.services.fleet.state;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.evidence.EvidenceReader;
import org.isolume.services.fleet.inventory.Placements;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.CountPastStatesRequest;
import org.isolume.v1.CountPastStatesResponse;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListDisplaysResponse;

/** The overview as it stood at a past moment, worked out from the history. It has no forecasts. */
final class PastOverview {
  private static final int MAX_MOMENTS = 60;
  private static final int MAX_DAYS = 732;

  private final Sql sql;
  private final ListDisplaysRequest filters;
  private final Placements placements;

  private PastOverview(Sql sql, ListDisplaysRequest filters) {
    this.sql = sql;
    this.filters = filters;
    placements = new Placements(sql);
  }

  static CountPastStatesResponse counts(Sql sql, CountPastStatesRequest request) {
    RequestFields.range("The number of moments", request.getAtCount(), 1, MAX_MOMENTS);
    List<Long> moments =
        request.getAtList().stream()
            .map(at -> Times.pastOrNow("The moment", true, at, sql.now()))
            .toList();
    long first = Collections.min(moments);
    long last = Collections.max(moments);
    RequestFields.range(
        "The days between the moments",
        Math.ceil((last - first) / (double) Times.DAY),
        0,
        MAX_DAYS);
    EvidenceReader evidence = EvidenceReader.between(sql, first, last);
    List<States> states =
        moments.stream()
            .map(
                moment ->
                    new States(
                        sql, evidence, moment, false, use -> UsePolicies.at(sql, use, moment)))
            .toList();
    List<StateTally> tallies = Stream.generate(StateTally::new).limit(moments.size()).toList();
    PastOverview past =
        new PastOverview(
            sql,
            ListDisplaysRequest.newBuilder()
                .setSiteId(request.getSiteId())
                .setUse(request.getUse())
                .build());
    for (List<String> neighbours : past.candidates()) {
      Calls.stopIfCancelled();
      for (int i = 0; i < moments.size(); i++) {
        for (String id : neighbours) {
          past.count(states.get(i), id, tallies.get(i));
        }
      }
      states.forEach(States::forgetDisplays);
    }
    CountPastStatesResponse.Builder reply = CountPastStatesResponse.newBuilder();
    for (StateTally tally : tallies) {
      ListDisplaysResponse.Builder counted = ListDisplaysResponse.newBuilder();
      tally.writeTo(counted);
      reply.addCounts(counted.getCounts());
    }
    return reply.build();
  }

  static ListDisplaysResponse list(Sql sql, ListDisplaysRequest request) {
    ResultPage page = ResultPage.of(request.getPageSize(), request.getPageToken());
    States states = States.at(sql, true, request.getAt(), "", () -> ZoneOffset.UTC);
    PastOverview past = new PastOverview(sql, request);
    ListDisplaysResponse.Builder reply = ListDisplaysResponse.newBuilder();
    StateTally tally = new StateTally();
    List<DisplayOverview> found = new ArrayList<>();
    for (List<String> neighbours : past.candidates()) {
      Calls.stopIfCancelled();
      for (String id : neighbours) {
        past.count(states, id, tally)
            .filter(
                row ->
                    request.getStatusesCount() == 0
                        || request.getStatusesList().contains(row.getState().getStatus()))
            .ifPresent(found::add);
      }
      states.forgetDisplays();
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

  /**
   * The displays to look at, with those of one workstation together, since each needs the others'
   * facts.
   */
  private Collection<List<String>> candidates() {
    // The stored rows are of today, so they are asked only for the search and the caller's rights.
    Where searched =
        Overview.filters(
            sql,
            filters.toBuilder()
                .clearSiteId()
                .clearRoomId()
                .clearWorkstationId()
                .clearUse()
                .setIncludeRetired(true)
                .build());
    Map<List<String>, List<String>> groups = new LinkedHashMap<>();
    sql.each(
        row -> {
          String id = row.getString(1);
          String workstationId = row.getString(2);
          groups
              .computeIfAbsent(
                  List.of(workstationId, workstationId.isEmpty() ? id : ""),
                  key -> new ArrayList<>())
              .add(id);
        },
        "select display_id, workstation_id from overview" + searched.clause(),
        searched.values());
    return groups.values();
  }

  /** Counts a display, and returns its row, if it then fitted every filter but the statuses. */
  private Optional<DisplayOverview> count(States states, String id, StateTally tally) {
    FleetWorkstation place = placements.at(id, states.moment());
    if (!fits(filters.getSiteId(), place.getSiteId())
        || !fits(filters.getRoomId(), place.getRoomId())
        || !fits(filters.getWorkstationId(), place.getId())
        || !states.facts(id).existed()) {
      return Optional.empty();
    }
    FleetDisplay display = states.facts(id).display();
    if (!fits(filters.getUse(), display.getUse())
        || (display.getRetired() && !filters.getIncludeRetired())) {
      return Optional.empty();
    }
    DisplayOverview.Builder row = DisplayOverview.newBuilder().setState(states.assess(id).state());
    if (filters.getVisitWithinDays() != 0
        && row.getState().getMayRead()
        && Times.millis(row.getState().getTestDueAt())
            > Overview.visitBy(filters, states.moment())) {
      return Optional.empty();
    }
    tally.add(place.getSiteId(), row.getState().getStatusValue(), display.getEmulated(), 1);
    return Optional.of((place.getId().isEmpty() ? row : row.setWorkstation(place)).build());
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
