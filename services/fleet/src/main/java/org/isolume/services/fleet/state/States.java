package org.isolume.services.fleet.state;

import com.google.protobuf.Timestamp;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.evidence.EvidenceReader;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetWorkstationRequest;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.WorkstationState;

/** Works out displays' states at one moment, reading each display's facts once. */
public final class States {
  private final Sql sql;
  private final EvidenceReader evidence;
  private final long moment;
  private final boolean present;
  private final Map<String, UsePolicy> policies = new HashMap<>();
  private final Map<String, Facts> facts = new HashMap<>();

  private States(Sql sql, long moment, boolean present) {
    this(sql, EvidenceReader.forOneMoment(sql), moment, present);
  }

  States(Sql sql, EvidenceReader evidence, long moment, boolean present) {
    this.sql = sql;
    this.evidence = evidence;
    this.moment = moment;
    this.present = present;
  }

  /** The displays that a workstation had at a moment, with their states and matching. */
  public static WorkstationState ofWorkstation(Sql sql, GetWorkstationStateRequest request) {
    FleetWorkstation workstation =
        Workstations.find(
            sql,
            GetWorkstationRequest.newBuilder()
                .setWorkstationId(request.getWorkstationId())
                .setAeTitle(request.getAeTitle())
                .setStationName(request.getStationName())
                .setHostName(request.getHostName())
                .setSerialNumber(request.getSerialNumber())
                .build());
    States states =
        at(
            sql,
            request.hasAt(),
            request.getAt(),
            request.getOn(),
            () -> Workstations.zone(sql, workstation.getId()));
    List<Facts> displays = states.displaysOn(workstation.getId());
    List<DisplayMatching> matching = Matching.of(displays);
    List<DisplayState> assessed =
        displays.stream()
            .map(each -> DisplayStateRules.assess(each, matching).state())
            .map(state -> ReaderStates.withAdvice(sql, state))
            .toList();
    return WorkstationRules.judge(
            states, assessed, request.getUse().strip().toLowerCase(Locale.ROOT))
        .setWorkstation(workstation)
        .addAllMatching(matching)
        .build();
  }

  /** One display's state at a past moment. */
  public static DisplayState at(Sql sql, long moment, String displayId) {
    return new States(sql, moment, false).assess(displayId).state();
  }

  static States now(Sql sql) {
    return new States(sql, sql.now(), true);
  }

  /** At a moment, at the end of a day in a zone, or else now. */
  static States at(Sql sql, boolean given, Timestamp time, String day, Supplier<ZoneId> zone) {
    if (day.isEmpty()) {
      return new States(sql, Times.pastOrNow("The moment", given, time, sql.now()), !given);
    }
    long end =
        Times.millis(
            Occurrence.stated("The moment", given, time, day, zone.get(), sql.now())
                .range()
                .orElseThrow()
                .getLatestAt());
    return new States(sql, end, false);
  }

  long moment() {
    return moment;
  }

  StateDraft assess(String displayId) {
    Facts own = facts(displayId);
    return DisplayStateRules.assess(own, Matching.of(displaysOn(own.display().getWorkstationId())));
  }

  /** A display's state if it were held to another use's policy. */
  StateDraft assess(String displayId, UsePolicy policy) {
    return DisplayStateRules.assess(
        new Facts(evidence, displayId, moment, present, use -> policy), List.of());
  }

  /** Frees what was read about displays, before going on to others. */
  void forgetDisplays() {
    facts.clear();
    evidence.forgetDisplays();
  }

  Facts facts(String displayId) {
    return facts.computeIfAbsent(
        displayId, id -> new Facts(evidence, id, moment, present, this::policy));
  }

  /** The meters that a display's state depends on, through its own tests or its neighbours'. */
  List<String> meterIds(String displayId) {
    Facts own = facts(displayId);
    String workstationId = own.display().getWorkstationId();
    return facts.values().stream()
        .filter(
            each ->
                each.equals(own)
                    || (!workstationId.isEmpty()
                        && each.display().getWorkstationId().equals(workstationId)))
        .flatMap(each -> each.meterIds().stream())
        .distinct()
        .toList();
  }

  UsePolicy policy(String use) {
    return policies.computeIfAbsent(
        use, name -> UsePolicies.at(sql, name, present ? Times.NEVER : moment));
  }

  private List<Facts> displaysOn(String workstationId) {
    if (workstationId.isEmpty()) {
      return List.of();
    }
    return evidence.displaysEverOn(workstationId).stream()
        .map(this::facts)
        .filter(
            each ->
                each.display().getWorkstationId().equals(workstationId)
                    && (!each.display().getRetired() || each.isConnected())
                    && each.existed())
        .sorted(
            Comparator.comparing((Facts each) -> each.display().getName())
                .thenComparing(each -> each.display().getId()))
        .toList();
  }
}
