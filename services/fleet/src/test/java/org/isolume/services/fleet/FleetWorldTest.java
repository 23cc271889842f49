package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.BindableService;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.services.compliance.check.ComplianceService;
import org.isolume.v1.DisplayState;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.Site;
import org.isolume.v1.StateReason;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.VerifyHistoryRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds central QA to {@link WorldOracle} after every step of seeded {@link WorldHistory
 * histories}. ISOLUME_HISTORIES asks for another number of them, as CI does. ISOLUME_WORLD_RELEASE
 * names an unpacked release to count the faults of, in place of today's code.
 */
class FleetWorldTest {
  private static final int HISTORIES =
      Integer.parseInt(System.getenv().getOrDefault("ISOLUME_HISTORIES", "100"));
  private static final String RELEASE = System.getenv().getOrDefault("ISOLUME_WORLD_RELEASE", "");

  /** So many share a server, its clock and its backups. */
  private static final int A_FLEET = 25;

  private static final int STEPS = 8;

  /** The answers so far, and for each history the first that was wrong in each way. */
  static final class Tally {
    private final Map<WorldHistory, String> wrong = new LinkedHashMap<>();
    private final Map<WorldHistory, String> needless = new LinkedHashMap<>();
    private final Set<WorldHistory> wrongWithoutUse = new HashSet<>();
    private final Set<WorldHistory> needlessWithoutUse = new HashSet<>();
    private final Map<WorldOracle.Answer, Integer> expected =
        new EnumMap<>(WorldOracle.Answer.class);
    private final Set<Code> reasons = EnumSet.noneOf(Code.class);

    synchronized void add(
        WorldHistory history,
        String question,
        boolean withUse,
        WorldOracle.Answer answer,
        boolean mayRead,
        List<DisplayState> states) {
      expected.merge(answer, 1, Integer::sum);
      states.forEach(state -> reasons.addAll(TestFleet.codes(state)));
      if (answer == (mayRead ? WorldOracle.Answer.UNFIT : WorldOracle.Answer.FIT)) {
        (mayRead ? wrong : needless)
            .computeIfAbsent(
                history,
                first ->
                    history
                        + "\n"
                        + question
                        + (mayRead ? " may read: " : " is refused: ")
                        + states.stream()
                            .map(
                                state ->
                                    state.getDisplay().getSerialNumber()
                                        + " "
                                        + state.getReasonsList().stream()
                                            .map(StateReason::getText)
                                            .toList())
                            .toList());
        if (!withUse) {
          (mayRead ? wrongWithoutUse : needlessWithoutUse).add(history);
        }
      }
    }
  }

  @Test
  void nobodyMayReadOnWhatIsKnownToBeUnfitAndNobodyIsRefusedWithoutCause(@TempDir Path folder)
      throws Exception {
    ClassLoader code =
        RELEASE.isEmpty() ? getClass().getClassLoader() : WorldServer.release(Path.of(RELEASE));
    BindableService compliance =
        RELEASE.isEmpty()
            ? new CachedCompliance()
            : (BindableService)
                code.loadClass(ComplianceService.class.getName()).getConstructor().newInstance();
    Tally tally = new Tally();
    for (int first = 0; first < HISTORIES; first += A_FLEET) {
      try (WorldServer server = new WorldServer(code, compliance)) {
        live(server, first, tally, folder.resolve("backup.zip"));
      }
    }

    System.out.printf(
        "%d histories, answers %s. Histories with a wrong \"may read\": %d (%d without a use), with a needless refusal: %d (%d).%n",
        HISTORIES,
        tally.expected,
        tally.wrong.size(),
        tally.wrongWithoutUse.size(),
        tally.needless.size(),
        tally.needlessWithoutUse.size());
    assertThat(
            Stream.concat(tally.wrong.values().stream(), tally.needless.values().stream())
                .sorted(Comparator.comparingInt(String::length))
                .limit(5))
        .as("the shortest histories with a wrong answer")
        .isEmpty();
    int answers = tally.expected.values().stream().mapToInt(Integer::intValue).sum();
    assertThat(tally.expected.get(WorldOracle.Answer.FIT)).isBetween(answers / 4, 3 * answers / 4);
    assertThat(tally.expected.get(WorldOracle.Answer.OPEN)).isLessThan(answers / 20);
    assertThat(tally.reasons)
        .contains(
            Code.TEST_FAILED,
            Code.TEST_OVERDUE,
            Code.UNIFORMITY_FAILED,
            Code.VISUAL_TEST_FAILED,
            Code.ROOM_LIGHT_OUT_OF_RANGE,
            Code.MISMATCHED,
            Code.CONFIGURATION_CHANGED,
            Code.SEEN_ELSEWHERE,
            Code.RETIRED,
            Code.FAULT_REPORTED,
            Code.DISCONNECTED);
  }

  /**
   * Of four fleets one is restored from a backup, one grows old, and two answer from the overview.
   */
  private static void live(WorldServer server, int firstSeed, Tally tally, Path backup)
      throws Exception {
    int kind = firstSeed / A_FLEET % 4;
    server.inventory().saveSite(Site.newBuilder().setId("site").setName("Site").build());
    List<WorldHistory> histories =
        IntStream.range(firstSeed, Math.min(HISTORIES, firstSeed + A_FLEET))
            .mapToObj(seed -> new WorldHistory(server, seed))
            .toList();
    for (int step = 0; step < STEPS; step++) {
      if (kind == 0 && step == 4) {
        server.backUp(backup);
        histories.forEach(WorldHistory::stepThatIsLost);
        List<Runnable> restarts = histories.stream().map(WorldHistory::interrupt).toList();
        server.restore(backup);
        restarts.forEach(Runnable::run);
        histories.forEach(history -> history.steps.add("the backup is restored"));
      } else if (kind == 1 && (step == 2 || step == 6)) {
        server.clock.advance(Duration.ofDays(30));
        histories.forEach(history -> history.interrupt().run());
        histories.forEach(history -> history.steps.add("30 days pass"));
      }
      if (kind >= 2) {
        // Every row is then fresh, so a step that fails to outdate one gets a wrong answer.
        server.fleet().listDisplays(ListDisplaysRequest.getDefaultInstance());
      }
      for (WorldHistory history : histories) {
        history.step();
        history.ask(tally);
      }
    }
    histories.forEach(WorldHistory::interrupt);
    assertThat(
            server
                .history()
                .verifyHistory(VerifyHistoryRequest.getDefaultInstance())
                .getProblemsList())
        .isEmpty();
  }
}
