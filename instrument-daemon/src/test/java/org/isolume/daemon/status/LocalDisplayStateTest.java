package org.isolume.daemon.status;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.rpc.internal.Cause;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DisplayAdvice;
import org.isolume.v1.DisplayFitness;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.LightRange;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;

class LocalDisplayStateTest {
  private static final Instant NOW = Instant.parse("2026-03-10T12:00:00Z");

  private final DaemonStatus.Builder status = DaemonStatus.newBuilder();
  private final DaemonStatus.Display.Builder display = DaemonStatus.Display.newBuilder();
  private final StatusNotices notices = new StatusNotices();
  private final LastLuminanceTest.Builder test =
      LastLuminanceTest.newBuilder()
          .setVerdict(Verdict.PASS)
          .setFinishedAt(StoredTimes.toMessage(NOW.minus(Duration.ofDays(5))))
          .setRoomLight(LightRange.newBuilder().setMaxReflectedLuminance(0.4));
  private Duration warmUp = Duration.ZERO;
  private Instant now = NOW;

  @Test
  void aloneTheWorkstationJudgesByItsOwnLastTest() {
    assertThat(told())
        .startsWith("Fit to read on It passed its test on 2026-03-0")
        .contains("due by 2027-03-0");
    status.setIlluminanceLux(41);
    assertThat(told()).startsWith("NOT fit to read on The room is too bright");
    display
        .getLutBuilder()
        .getDerivedBuilder()
        .setPredicted(Verdict.PASS)
        .getRoomLightBuilder()
        .setMaxReflectedLuminance(0.9);
    assertThat(told()).startsWith("Fit to read on It");
    now = NOW.plus(Duration.ofDays(361));
    assertThat(told()).startsWith("NOT fit to read on Its test is overdue.");
  }

  @Test
  void theAdviceFollowsTheCauseOfTheState() {
    assertThat(advice().getText()).isEqualTo("Nothing needs doing.");
    test.setVerdict(Verdict.FAIL)
        .addAdvice(Cause.ROOM_TOO_BRIGHT.advice())
        .addAdvice(Cause.UNEVEN_GRAYS.advice());
    assertThat(advice().getText()).contains("Dim the lights");
    assertThat(advice().getAction()).isEqualTo(DisplayAdvice.Action.ACTION_UNSPECIFIED);
    test.removeAdvice(0);
    assertThat(advice().getAction()).isEqualTo(DisplayAdvice.Action.CALIBRATE);
    test.setSettingsChange("brightness 100 to 70");
    assertThat(advice().getAction()).isEqualTo(DisplayAdvice.Action.VERIFY);
  }

  @Test
  void aPassWithAnotherCalibrationIsNone() {
    display.getLutBuilder().setCalibrationRunId("newer");
    assertThat(told()).startsWith("NOT fit to read on It has no test");
  }

  @Test
  void theWorseOfCentralQasWordAndItsOwnIsTold() {
    status.setServer("qa:1").setConnected(true);
    DisplayFitness.Builder central = display.getKnownBuilder().getFitnessBuilder();
    central.setLevel(DisplayFitness.Level.UNFIT).addReasons("A fault was reported.");
    assertThat(told()).isEqualTo("NOT fit to read on A fault was reported.");

    central.setLevel(DisplayFitness.Level.FIT).setReasons(0, "It passed.");
    assertThat(told()).isEqualTo("Fit to read on It passed.");
    status.setConnected(false);
    assertThat(told())
        .startsWith("Fit to read on, with a doubt Central QA has not confirmed this.");
    status.setConnected(true);
    test.setSettingsChange("brightness from 63 to 40");
    assertThat(told())
        .startsWith(
            "NOT fit to read on The monitor's settings have changed: brightness from 63 to 40.");
  }

  @Test
  void aFailureStandsUntilCentralQaHasIt() {
    status.setServer("qa:1").setConnected(true);
    display.getKnownBuilder().getFitnessBuilder().setLevel(DisplayFitness.Level.FIT);
    test.setVerdict(Verdict.FAIL).setRunId("voided");
    assertThat(told()).startsWith("NOT fit to read on It did not pass");
    display.getKnownBuilder().addRecentRunsBuilder().setRunId("voided");
    assertThat(told()).startsWith("Fit to read on");
  }

  @Test
  void aNoticeComesOnceForEachChangeOfState() {
    warmUp = Duration.ofSeconds(610);
    assertThat(notice()).contains("warming up, for another 11 min");
    assertThat(notice()).isEmpty();
    warmUp = Duration.ZERO;
    assertThat(notice()).isEmpty();
    test.setVerdict(Verdict.FAIL);
    assertThat(notice()).contains("NOT fit to read on\nIt did not pass");
    notices.remark("", "The grays have been adjusted.");
    assertThat(notice()).isEmpty();
    test.setVerdict(Verdict.PASS);
    assertThat(notice()).contains("Fit to read on");
  }

  @Test
  void aPassingLightIsNoNews() {
    status.setIlluminanceLux(80);
    assertThat(notice()).isEmpty();
    now = NOW.plusSeconds(30);
    assertThat(notice()).contains("too bright");
  }

  @Test
  void warmUpBeginsAgainAfterTheMonitorHasSlept() {
    WarmUpClock clock = new WarmUpClock(Duration.ofMinutes(30), Duration.ofSeconds(20));
    IntStream.range(0, 60)
        .forEach(
            minute -> clock.seen("a", minute < 40 || minute > 49, NOW.plusSeconds(60L * minute)));
    IntStream.range(0, 60)
        .forEach(minute -> clock.seen("mute", false, NOW.plusSeconds(60L * minute)));
    assertThat(clock.left("a", NOW.plusSeconds(3600))).isEqualTo(Duration.ofMinutes(20));
    assertThat(clock.left("mute", NOW.plusSeconds(3600))).isZero();
  }

  private LocalDisplayState state() {
    return new LocalDisplayState(
        status.build(), display.build(), test.build(), false, 0.01, warmUp, now);
  }

  private DaemonStatus.Display judged() {
    return display.build().toBuilder().setFitness(state().fitness()).build();
  }

  private String told() {
    return StatusTexts.headline(judged().getFitness())
        + " "
        + String.join(" ", StatusTexts.details(status.build(), judged()));
  }

  private String notice() {
    notices.observe(status.build(), judged(), true, !warmUp.isZero(), now);
    return notices.take("").map(StatusNotices.Message::text).orElse("");
  }

  private DisplayAdvice advice() {
    LocalDisplayState state = state();
    return DisplayAdvisor.advise(state, state.fitness());
  }
}
