package org.isolume.services.fleet.ingest;

import io.grpc.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isolume.rpc.internal.Cause;
import org.isolume.rpc.internal.ReasonCauses;
import org.isolume.services.fleet.history.Calibrations;
import org.isolume.services.fleet.history.Runs;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.MergeDecisions;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.state.ReaderStates;
import org.isolume.services.fleet.state.States;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.tasks.TaskRepository;
import org.isolume.v1.Advice;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.DisplayFitness;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.LoadedCalibration;
import org.isolume.v1.StateReason;
import org.isolume.v1.Welcome;

/**
 * The state that is pushed to a daemon: its displays' policies, calibrations and recent runs, and
 * its unfinished tasks.
 *
 * @param generation the workstation's change counter (the column {@code notice}). It is read before
 *     the rest, so that a concurrent change causes another push
 */
record WorkstationSnapshot(long generation, Welcome welcome, List<DaemonTask> tasks) {
  private static final int HEARTBEAT_SECONDS = 30;
  private static final ResultPage RECENT = new ResultPage(20, 0);

  /**
   * Returns the workstation's generation, or throws PERMISSION_DENIED if it is retired or unknown.
   */
  static long requireActive(Sql sql, String workstationId) {
    return sql.first(
            row -> row.getLong(1),
            "select notice from workstation where id = ? and not retired",
            workstationId)
        .orElseThrow(
            () ->
                Status.PERMISSION_DENIED
                    .withDescription("This workstation is retired or unknown.")
                    .asRuntimeException());
  }

  /**
   * Ends the stream if a merge has changed what its daemon speaks for, so that it connects again.
   */
  static boolean requireUnmerged(Sql sql, String workstationId, long since) {
    if (MergeDecisions.hasChangedSince(sql, workstationId, since)) {
      throw Status.UNAVAILABLE
          .withDescription("This workstation's record was merged with another, or parted from it.")
          .asRuntimeException();
    }
    return true;
  }

  static WorkstationSnapshot read(Sql sql, String workstationId) {
    long generation = requireActive(sql, workstationId);
    Welcome.Builder welcome =
        Welcome.newBuilder().setWorkstationId(workstationId).setHeartbeatSeconds(HEARTBEAT_SECONDS);
    Map<String, String> keys = new HashMap<>();
    ReaderStates readers = new ReaderStates(sql);
    Map<String, DisplayState> states =
        States.ofWorkstation(
                sql,
                GetWorkstationStateRequest.newBuilder().setWorkstationId(workstationId).build())
            .getDisplaysList()
            .stream()
            .collect(Collectors.toMap(state -> state.getDisplay().getId(), state -> state));
    for (FleetDisplay display : Displays.on(sql, workstationId)) {
      if (!display.getKey().isEmpty()) {
        welcome.addDisplays(
            known(sql, display)
                .setFitness(fitness(Optional.ofNullable(states.get(display.getId()))))
                .setUse(display.getUse())
                .addAllFitUses(
                    readers.fitUses(
                        states.getOrDefault(display.getId(), DisplayState.getDefaultInstance()))));
        keys.put(display.getId(), display.getKey());
      }
    }
    return new WorkstationSnapshot(
        generation, welcome.build(), TaskRepository.forDaemon(sql, workstationId, keys));
  }

  /** A retired display has no state here. */
  private static DisplayFitness fitness(Optional<DisplayState> found) {
    DisplayFitness.Builder fitness =
        DisplayFitness.newBuilder().setLevel(DisplayFitness.Level.UNFIT);
    if (found.isEmpty()) {
      Advice retired = Cause.RETIRED.advice();
      return fitness.addReasons(retired.getCause()).setAdvice(retired).build();
    }
    DisplayState state = found.get();
    if (state.getMayRead()) {
      fitness.setLevel(
          state.getStatus() == DisplayState.Status.MARGINAL
              ? DisplayFitness.Level.DOUBTFUL
              : DisplayFitness.Level.FIT);
    }
    fitness.setAdvice(ReasonCauses.advice(state.getReasons(0)));
    if (state.hasTestDueAt()) {
      fitness.setTestDueAt(state.getTestDueAt());
    }
    return fitness
        .addAllReasons(state.getReasonsList().stream().map(StateReason::getText).toList())
        .build();
  }

  private static KnownDisplay.Builder known(Sql sql, FleetDisplay display) {
    KnownDisplay.Builder known =
        KnownDisplay.newBuilder()
            .setDisplayKey(display.getKey())
            .setDisplayId(display.getId())
            .setName(display.getName())
            .setPolicy(UsePolicies.at(sql, display.getUse(), Times.NEVER).getPolicy());
    Calibrations.inUse(sql, display.getId(), Times.NEVER)
        .ifPresent(calibration -> known.setCalibration(loaded(sql, calibration)));
    for (FleetRun run : RECENT.items(Runs.ended(sql, display.getId(), RECENT))) {
      known
          .addRecentRunsBuilder()
          .setRunId(run.getId())
          .setFinishedAt(run.getFinishedAt())
          .setVerdict(run.getVerdict())
          .setSummary(run.getSummary());
    }
    return known;
  }

  private static LoadedCalibration loaded(Sql sql, FleetCalibration calibration) {
    BuildCalibrationResponse content = Calibrations.content(sql, calibration);
    LoadedCalibration.Builder loaded =
        LoadedCalibration.newBuilder()
            .setRunId(calibration.getId())
            .setMadeAt(calibration.getMadeAt())
            .setSettings(calibration.getSettings())
            .addAllTable(content.getTableList());
    return loaded.setMeasurements(content.getMeasurements()).build();
  }
}
