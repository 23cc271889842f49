package org.isolume.integration.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.Isolume;
import org.isolume.cli.common.ExitStatus;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.pattern.DailyCheck;
import org.isolume.core.pattern.DigitPattern;
import org.isolume.core.pattern.TestPattern;
import org.isolume.core.visual.Guide;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.testing.Programs;
import org.isolume.testing.PseudoTerminal;
import org.isolume.testing.StandInMonitor;
import org.isolume.testing.Xvfb;
import org.isolume.v1.FleetTask;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListHistoryRequest;
import org.isolume.v1.MonitorSettings;
import org.isolume.v1.ScreenAnswer;
import org.isolume.v1.StateReason;
import org.isolume.v1.Verdict;
import org.isolume.v1.VisualTestResult;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * The whole path: processes of their own, windows on an X server, its video LUT, and a meter on a
 * serial port that sees what the two put on the cable. The tests are one day at one workstation.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RealScreenTest {
  private static final int WIDTH = 800;
  private static final int HEIGHT = 600;
  private static final int NOTICE = 0x181818;

  private final Map<String, int[]> patterns = new HashMap<>();
  private Xvfb x;
  private StandInMonitor monitor;
  private Path port;
  private PseudoTerminal terminal;
  private Commands commands;
  private CompletableFuture<Product> serving;
  private Product central;
  private Process daemon;
  private String display;
  private int[][] calibrated;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    x = new Xvfb(folder.resolve("x"), 1, WIDTH, HEIGHT);
    monitor = new StandInMonitor(folder.resolve("x"), StandInMonitor.Quirk.GARBLED);
    port = folder.resolve("meter");
    commands = new Commands(folder.resolve("data"));
    // The first tests need no server, and spend much of their time waiting.
    serving = CompletableFuture.supplyAsync(() -> Product.start(folder.resolve("server")));
  }

  @BeforeEach
  void plugIn() throws IOException {
    MeterEmulator meter =
        MeterEmulator.watching(
            MeterModel.CA410,
            () -> {
              int[] drive = x.driveInMiddle(0);
              return IdealPanel.GAMMA_2_2.show(Rgb.ofLevels(drive[0], drive[1], drive[2], 8));
            });
    terminal = new PseudoTerminal(port, meter::write, () -> meter.read(Duration.ZERO));
  }

  @AfterEach
  void unplug() throws IOException {
    if (terminal != null) {
      terminal.close();
      Files.deleteIfExists(port);
    }
  }

  @AfterAll
  void stop() {
    if (daemon != null) {
      daemon.destroyForcibly().onExit().join();
    }
    if (serving != null) {
      serving.join().close();
    }
    if (x != null) {
      x.close();
    }
  }

  @Test
  @Order(1)
  void escapeStopsACalibrationAndPutsThePreviousTableBack() throws IOException {
    x.setGamma(0, 2);
    Process run =
        here(Cli.process("calibrate", "--meter", "ca410", "--port", port, "--out", commands.data()))
            .start();
    Eventually.holds(
        () -> assertThat(x.videoLut(0)[0][128]).as("linear while measuring").isEqualTo(128));
    Eventually.holds(
        () -> {
          x.xdotool("key", "Escape");
          assertThat(run.isAlive()).isFalse();
        });
    assertThat(run.exitValue()).isEqualTo(ExitStatus.FAULT);
    assertThat(new String(run.getErrorStream().readAllBytes(), UTF_8)).contains("cancelled");
    assertThat(x.videoLut(0)[0][128]).isEqualTo(64);
  }

  @Test
  @Order(2)
  void aMeterThatLooksAtTheRealScreenCalibratesItsVideoLut() {
    ProcessBuilder command = here(Cli.process(port));
    command
        .command()
        .replaceAll(
            word -> word.equals(Isolume.class.getName()) ? HastyCalibration.class.getName() : word);
    Programs.Result result = Programs.run(command);
    assertThat(result.out())
        .as(result.err())
        .startsWith("FAIL PASS")
        .contains("A video LUT carries the GSDF alone");
    calibrated = x.videoLut(0);
    assertThat(calibrated[1][128]).isBetween(80, 110);
  }

  @Test
  @Order(3)
  void theDaemonRestoresItAtLoginAndWhenItIsOverwritten() throws IOException {
    x.setGamma(0, 1);
    central = serving.join();
    commands.enrol(central, "real");
    ProcessBuilder command = here(Cli.process("daemon"));
    for (String setting :
        List.of(
            "meter=ca410",
            "port=" + port,
            "warm-up-minutes=0",
            "lut-check-seconds=0.2",
            "monitor-check-seconds=1",
            "put-off-minutes=0.02",
            "notices=false",
            "warning-seconds=600")) {
      command.command().addAll(List.of("--set", setting));
    }
    daemon =
        command
            .redirectErrorStream(true)
            .redirectOutput(commands.data().resolve("log").toFile())
            .start();
    display = Commands.displayId(central, "real");
    assertThat(x.videoLut(0)).isDeepEqualTo(calibrated);
    x.setGamma(0, 1);
    ListHistoryRequest luts =
        ListHistoryRequest.newBuilder()
            .setDisplayId(display)
            .addKinds(HistoryRecord.Kind.LUT)
            .build();
    Eventually.holds(
        () ->
            assertThat(
                    HistoryGrpc.newBlockingStub(central.inside())
                        .listHistory(luts)
                        .getRecordsList())
                .extracting(
                    record -> record.getLut().getState().name().replace("VIDEO_LUT_STATE_", ""))
                .containsExactly("LOADED", "CHANGED", "LOADED"));
    assertThat(x.videoLut(0)).isDeepEqualTo(calibrated);
  }

  @Test
  @Order(4)
  void aTaskWarnsInACornerAndIsPutOffOrStartedWithAClick() {
    String task = Commands.order(central, display, FleetTask.Kind.VERIFY);
    answerWarning(false);
    Commands.await(central, task, FleetTask.Status.PUT_OFF);
    answerWarning(true);
    Commands.await(central, task, FleetTask.Status.DONE);
    assertThat(Commands.state(central, display).getLastRun().getVerdict()).isEqualTo(Verdict.PASS);
  }

  @Test
  @Order(5)
  void theDailyCheckPassesSomeoneWhoSeesTheBars() {
    String task = Commands.order(central, display, FleetTask.Kind.DAILY_CHECK);
    answerWarning(true);
    Eventually.holds(() -> assertThat(bars()).hasSize(DailyCheck.COUNT));
    List<Object> clicks = new ArrayList<>();
    bars()
        .forEach(
            place -> clicks.addAll(List.of("mousemove", place.x + 5, place.y + 5, "click", 1)));
    x.xdotool(Stream.concat(clicks.stream(), Stream.of("key", "Return")).toArray());
    Commands.await(central, task, FleetTask.Status.DONE);
    VisualTestResult result = Commands.state(central, display).getLastVisualTest();
    assertThat(result.getPassed()).as("%s", result).isTrue();
    assertThat(result.getAnswersList()).hasSize(9);
  }

  @Test
  @Order(6)
  void yesterdaysAnswersFailTodaysCheck() {
    List<Integer> yesterday =
        new DailyCheck(Commands.state(central, display).getLastVisualTest().getSeed()).targets();
    var run = CompletableFuture.supplyAsync(() -> commands.run("visual-test", "--now"));
    Eventually.holds(() -> assertThat(bars()).hasSize(DailyCheck.COUNT));
    x.xdotool(
        Stream.of(List.of("key"), yesterday, List.of("Return")).flatMap(List::stream).toArray());
    assertThat(run.join().status()).isEqualTo(ExitStatus.FAILED);
  }

  @Test
  @Order(7)
  void aGuidedTestShowsEachPatternAndRecordsEachAnswer() {
    String task = Commands.order(central, display, FleetTask.Kind.VISUAL_TEST);
    answerWarning(true);
    for (Guide.Question question : Guide.named("guided").questions()) {
      if (question.digits().isPresent()) {
        typeTheDigits(question.digits().orElseThrow());
        continue;
      }
      Eventually.holds(
          () -> {
            assertShows(question.pattern(), HEIGHT / 2);
            assertThat(x.picture(0).getRGB(1, HEIGHT - 1) & 0xFFFFFF).isEqualTo(NOTICE);
          });
      x.xdotool("key", "space");
      Eventually.holds(() -> assertShows(question.pattern(), HEIGHT));
      x.xdotool("key", question.id().equals("low-contrast") ? "n" : "y");
    }
    Commands.await(central, task, FleetTask.Status.DONE);
    VisualTestResult result = Commands.state(central, display).getLastVisualTest();
    assertThat(result.getPassed()).isFalse();
    assertThat(result.getAnswersList())
        .extracting(ScreenAnswer::getPassed)
        .containsExactly(true, true, false, true, true, true, true, true, false, false);
    assertThat(result.getAnswers(8).getAnswer()).isEqualTo("1234567890");
  }

  /** Waits for the pattern, and guesses. Only the resolution pattern has a panel in the corner. */
  private void typeTheDigits(DigitPattern kind) {
    Eventually.holds(
        () -> {
          var picture = x.picture(0);
          long shades =
              IntStream.range(0, 100).map(i -> picture.getRGB(i, HEIGHT / 20)).distinct().count();
          assertThat(picture.getRGB(0, 0) & 0xFFFFFF).isEqualTo(0x808080);
          assertThat(picture.getRGB(1, HEIGHT - 1) & 0xFFFFFF).isEqualTo(NOTICE);
          assertThat(shades > 1).isEqualTo(kind == DigitPattern.RESOLUTION);
        });
    x.xdotool("type", "1234567890");
    x.xdotool("key", "Return");
  }

  @Test
  @Order(8)
  void aPatternIsShownPixelForPixel() {
    Eventually.holds(() -> assertThat(commands.run("status").out()).doesNotContain("Now:"));
    var run = CompletableFuture.supplyAsync(() -> commands.run("show", "TG18-OIQ", "--now"));
    Eventually.holds(() -> assertShows("TG18-OIQ", HEIGHT * 9 / 10));
    x.xdotool("key", "Escape");
    assertThat(run.join().status()).isZero();
  }

  @Test
  @Order(9)
  void turningTheBrightnessDownMakesItUnfitEvenWhenItIsTurnedBack() {
    MonitorSettings tested = Commands.state(central, display).getLastRun().getMonitorSettings();
    assertThat(List.of(tested.getBrightness(), tested.getHoursOfUse()))
        .containsExactly(100, 66_740);
    assertThat(Commands.state(central, display).getReasonsList())
        .noneMatch(RealScreenTest::isSettings);

    monitor.turnTo(70);
    Eventually.holds(
        () ->
            assertThat(commands.run("status").out())
                .contains("NOT fit to read on", "Monitor: brightness 70"));
    monitor.turnTo(100);
    Eventually.holds(
        () ->
            assertThat(Commands.state(central, display).getMonitorSettings().getBrightness())
                .isEqualTo(100));
    Eventually.holds(
        () ->
            assertThat(Commands.state(central, display).getReasonsList())
                .anyMatch(RealScreenTest::isSettings));
    assertThat(monitor.calls())
        .as("watching writes nothing")
        .noneMatch(call -> call.startsWith("setvcp"));
  }

  private static boolean isSettings(StateReason reason) {
    return reason.getCode() == StateReason.Code.SETTINGS_CHANGED;
  }

  private void answerWarning(boolean start) {
    Eventually.holds(
        () -> assertThat(x.picture(0).getRGB(WIDTH - 45, 45) & 0xFFFFFF).isEqualTo(NOTICE));
    assertThat(x.picture(0).getRGB(10, HEIGHT - 10) & 0xFFFFFF)
        .as("the rest of the desktop")
        .isZero();
    x.xdotool(
        "mousemove",
        WIDTH - (start ? 370 : 150),
        197,
        "click",
        1,
        "mousemove",
        WIDTH - 1,
        HEIGHT - 1);
  }

  /** The places of the daily check that are not one flat gray. */
  private List<Rectangle> bars() {
    BufferedImage picture = x.picture(0);
    return IntStream.range(0, 81)
        .mapToObj(
            i ->
                DailyCheck.bounds(
                    new DailyCheck.Spot(1 + i / 9, 1 + i % 9), WIDTH, HEIGHT * 9 / 10))
        .filter(
            place ->
                Arrays.stream(
                            picture.getRGB(
                                place.x,
                                place.y + place.height / 2,
                                place.width,
                                1,
                                null,
                                0,
                                place.width))
                        .distinct()
                        .count()
                    == 2)
        .toList();
  }

  private void assertShows(String pattern, int rows) {
    int[] expected =
        patterns.computeIfAbsent(
            pattern,
            name -> {
              char[] levels = TestPattern.named(name).draw(WIDTH, HEIGHT, 8).levels();
              return IntStream.range(0, levels.length)
                  .map(i -> 0xFF000000 | (levels[i] * 0x010101))
                  .toArray();
            });
    assertThat(Arrays.mismatch(pixels(x.picture(0), rows), Arrays.copyOf(expected, WIDTH * rows)))
        .as("the first wrong pixel of " + pattern)
        .isEqualTo(-1);
  }

  private static int[] pixels(BufferedImage picture, int rows) {
    return picture.getRGB(0, 0, WIDTH, rows, null, 0, WIDTH);
  }

  private ProcessBuilder here(ProcessBuilder command) {
    command.environment().put("ISOLUME_STATE", commands.data().toString());
    command.environment().put("XDG_CONFIG_HOME", commands.data().toString());
    return x.host(command);
  }
}
