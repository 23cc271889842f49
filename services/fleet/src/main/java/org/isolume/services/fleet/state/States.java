package org.isolume.services.fleet.state;

import com.google.protobuf.Timestamp;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.evidence.EvidenceReader;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.inventory.WorkstationMerges;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetWorkstationRequest;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.WorkstationState;

/** Works out displays' states at one moment, reading each display's facts once. */
public final class States {
  private static final Comparator<FleetDisplay> BY_NAME =
      Comparator.comparing(FleetDisplay::getName).thenComparing(FleetDisplay::getId);

  private final Sql sql;
  private final EvidenceReader evidence;
  private final long moment;
  private final boolean present;
  private final Function<String, UsePolicy> policyOfUse;
  private final Map<String, UsePolicy> policies = new HashMap<>();
  private final Map<String, Facts> facts = new HashMap<>();

  private States(Sql sql, long moment, boolean present) {
    this(
        sql,
        EvidenceReader.forOneMoment(sql),
        moment,
        present,
        use -> UsePolicies.at(sql, use, present ? Times.NEVER : moment));
  }

  /** Takes what gives a use's policy at the moment. */
  States(
      Sql sql,
      EvidenceReader evidence,
      long moment,
      boolean present,
      Function<String, UsePolicy> policyOfUse) {
    this.sql = sql;
    this.evidence = evidence;
    this.moment = moment;
    this.present = present;
    this.policyOfUse = policyOfUse;
  }

  /** The displays that a workstation had at a moment, with their states and matching. */
  public static WorkstationState ofWorkstation(Sql sql, GetWorkstationStateRequest request) {
    FleetWorkstation named =
        Workstations.find(
            sql,
            GetWorkstationRequest.newBuilder()
                .setWorkstationId(request.getWorkstationId())
                .setAeTitle(request.getAeTitle())
                .setStationName(request.getStationName())
                .setHostName(request.getHostName())
                .setSerialNumber(request.getSerialNumber())
                .build());
    FleetWorkstation workstation = WorkstationMerges.current(sql, named);
    States states =
        at(
            sql,
            request.hasAt(),
            request.getAt(),
            request.getOn(),
            () -> Workstations.zone(sql, workstation.getId()));
    List<DisplayState> displays = states.statesOn(workstation);
    return WorkstationRules.judge(
            states, displays, request.getUse().strip().toLowerCase(Locale.ROOT))
        .setWorkstation(workstation)
        .addAllMatching(
            displays.stream()
                .filter(DisplayState::hasMatching)
                .map(DisplayState::getMatching)
                .distinct()
                .sorted(Comparator.comparing(DisplayMatching::getUse))
                .toList())
        .build();
  }

  /** One display's state at a past moment. */
  public static DisplayState at(Sql sql, long moment, String displayId) {
    return new States(sql, moment, false).assess(displayId).state();
  }

  public static States now(Sql sql) {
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

  /**
   * A display's state. That of the present comes from its row of the overview, unless that is
   * stale.
   */
  public DisplayState state(String displayId) {
    return (present ? Overview.storedState(sql, displayId, moment) : Optional.<DisplayState>empty())
        .orElseGet(() -> assess(displayId).state());
  }

  StateDraft assess(String displayId) {
    Facts own = facts(displayId);
    return DisplayStateRules.assess(own, displaysOn(own.display().getWorkstationId()));
  }

  /** A display's state if it were held to another use's policy. */
  StateDraft assess(String displayId, UsePolicy policy) {
    Facts own = new Facts(evidence, displayId, moment, present, use -> policy);
    return DisplayStateRules.assess(own, displaysOn(own.display().getWorkstationId()));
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
    return policies.computeIfAbsent(use, policyOfUse);
  }

  /** The displays of a workstation that are in use or plugged in, by name. */
  private List<DisplayState> statesOn(FleetWorkstation workstation) {
    List<String> ids =
        present
            ? sql.texts("select id from display where workstation_id = ?", workstation.getId())
            : displaysOn(workstation.getId()).stream().map(each -> each.display().getId()).toList();
    return ids.stream()
        .map(this::state)
        .filter(
            state ->
                !state.getDisplay().getRetired()
                    || (state.getConnected() && !workstation.getRetired()))
        .sorted(Comparator.comparing(DisplayState::getDisplay, BY_NAME))
        .toList();
  }

  private List<Facts> displaysOn(String workstationId) {
    return evidence.displaysEverOn(workstationId).stream()
        .map(this::facts)
        .filter(each -> each.display().getWorkstationId().equals(workstationId) && each.existed())
        .sorted(Comparator.comparing(Facts::display, BY_NAME))
        .toList();
  }
}
