package org.isolume.services.fleet.inventory;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListMergesRequest;
import org.isolume.v1.ListMergesResponse;
import org.isolume.v1.RecordMerge;

/** Finds the pairs of records that may be one monitor or one computer, for a person to decide. */
final class MergeOffers {
  private static final int MAX_LISTED = 1000;

  private final Sql sql;
  private final Map<Set<String>, RecordMerge> offers = new LinkedHashMap<>();

  private MergeOffers(Sql sql) {
    this.sql = sql;
  }

  static ListMergesResponse list(Sql sql, ListMergesRequest request) {
    List<String> displays = new ArrayList<>();
    List<String> workstations = new ArrayList<>();
    List<RecordMerge> decided = new ArrayList<>();
    if (request.getDisplayId().isEmpty() && request.getWorkstationId().isEmpty()) {
      displays.addAll(
          sql.texts(
              "select id from display where serial_key in (select serial_key from display group by serial_key having count(*) between 2 and ?)",
              Serials.MAX_RECORDS));
      displays.addAll(
          sql.texts(
              "select id from display where last_seen_at is null and workstation_id in (select id from workstation where last_seen_at is not null)"));
      workstations.addAll(
          sql.texts(
              "select id from workstation where not retired and short_host <> '' and short_host in (select short_host from workstation where not retired group by short_host having count(*) > 1)"));
      workstations.addAll(
          sql.texts("select id from workstation where not retired and short_host = ''"));
      decided.addAll(MergeDecisions.all(sql));
    } else {
      if (request.getDisplayId().isEmpty()) {
        workstations.add(Workstations.get(sql, request.getWorkstationId()).getId());
        Displays.on(sql, request.getWorkstationId())
            .forEach(display -> displays.add(display.getId()));
      } else {
        displays.add(request.getDisplayId());
      }
      displays.forEach(id -> decided.addAll(MergeDecisions.about(sql, MergeDecisions.DISPLAY, id)));
      workstations.forEach(
          id -> decided.addAll(MergeDecisions.about(sql, MergeDecisions.WORKSTATION, id)));
    }
    MergeOffers found = new MergeOffers(sql);
    workstations.forEach(id -> found.addFor(Workstations.get(sql, id)));
    displays.forEach(id -> found.addFor(Displays.get(sql, id)));
    Stream<RecordMerge> merged =
        decided.stream()
            .distinct()
            .filter(merge -> merge.getStatus() == RecordMerge.Status.MERGED)
            .sorted(
                Comparator.comparingLong((RecordMerge merge) -> Times.millis(merge.getDecidedAt()))
                    .reversed());
    return ListMergesResponse.newBuilder()
        .addAllMerges(
            Stream.concat(found.offers.values().stream(), merged)
                .filter(found::isInCallersSites)
                .limit(MAX_LISTED)
                .toList())
        .build();
  }

  private void addFor(FleetDisplay display) {
    for (FleetDisplay twin : DisplayMerges.twins(sql, display)) {
      boolean beside = twin.getWorkstationId().equals(display.getWorkstationId());
      if ((twin.getRetired() && display.getRetired())
          || (beside && !twin.getKey().isEmpty() && !display.getKey().isEmpty())) {
        continue;
      }
      if (!beside && !twin.getWorkstationId().isEmpty() && !display.getWorkstationId().isEmpty()) {
        FleetWorkstation one = Workstations.get(sql, twin.getWorkstationId());
        FleetWorkstation other = Workstations.get(sql, display.getWorkstationId());
        if (!one.getOnline() || !other.getOnline()) {
          offer(
              one,
              other,
              "One has taken over the other's monitor " + Text.quote(twin.getSerialNumber()) + ".");
        }
      }
      offer(MergeDecisions.DISPLAY, DisplayMerges.pair(sql, display, twin));
    }
    for (FleetDisplay other : Displays.on(sql, display.getWorkstationId())) {
      boolean numbered =
          Serials.isReal(display.getSerialNumber()) && Serials.isReal(other.getSerialNumber());
      if (display.getKey().isEmpty() != other.getKey().isEmpty()
          && !display.getRetired()
          && !other.getRetired()
          && (!numbered || Serials.areAlike(display.getSerialNumber(), other.getSerialNumber()))) {
        offer(
            MergeDecisions.DISPLAY,
            DisplayMerges.pair(sql, display, other)
                .setReason(
                    "One was entered by hand on the workstation whose daemon reports the other."));
      }
    }
  }

  private void addFor(FleetWorkstation workstation) {
    Set<String> others = new TreeSet<>();
    if (workstation.getHostName().isEmpty()) {
      Stream.of(workstation.getName(), workstation.getStationName())
          .forEach(name -> others.addAll(Workstations.hosts(sql, name)));
    } else {
      others.addAll(
          sql.texts(
              "select id from workstation where short_host = ? or search_text = ?",
              Workstations.shortHost(workstation.getHostName()),
              Workstations.shortHost(workstation.getHostName())));
    }
    others.remove(workstation.getId());
    for (FleetWorkstation other : Workstations.get(sql, others).values()) {
      if (WorkstationMerges.isCalled(other, workstation.getHostName())
          || WorkstationMerges.isCalled(workstation, other.getHostName())) {
        offer(workstation, other, "");
      }
    }
  }

  /** An empty reason leaves it to the names. */
  private void offer(FleetWorkstation one, FleetWorkstation other, String reason) {
    if (!one.getRetired() && !other.getRetired()) {
      boolean older = Times.millis(one.getLastSeenAt()) <= Times.millis(other.getLastSeenAt());
      RecordMerge.Builder pair =
          older ? WorkstationMerges.pair(one, other) : WorkstationMerges.pair(other, one);
      offer(MergeDecisions.WORKSTATION, reason.isEmpty() ? pair : pair.setReason(reason));
    }
  }

  private void offer(String kind, RecordMerge.Builder pair) {
    RecordMerge offer = pair.setStatus(RecordMerge.Status.OFFERED).build();
    List<String> ids = MergeDecisions.ids(offer);
    if (MergeDecisions.between(sql, kind, ids).isEmpty()) {
      offers.putIfAbsent(Set.of(kind + " " + ids.get(0), kind + " " + ids.get(1)), offer);
    }
  }

  private boolean isInCallersSites(RecordMerge merge) {
    return !SiteRights.isLimited()
        || Stream.concat(
                merge.getDisplaysList().stream()
                    .map(display -> Displays.get(sql, display.getId()).getWorkstationId()),
                merge.getWorkstationsList().stream().map(FleetWorkstation::getId))
            .allMatch(
                id -> !id.isEmpty() && SiteRights.allows(Workstations.get(sql, id).getSiteId()));
  }
}
