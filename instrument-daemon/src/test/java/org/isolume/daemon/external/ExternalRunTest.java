package org.isolume.daemon.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import org.isolume.core.BadInputException;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.qa.GrayResponse;
import org.isolume.daemon.external.ExternalRun.Illuminance;
import org.isolume.daemon.external.PatternSeries.Gray;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.Meter.Light;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.meter.RunCancelledException;
import org.isolume.v1.Ambient;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A person who makes mistakes, at a console whose true response the test knows. */
class ExternalRunTest {
  private static final List<DoubleUnaryOperator> DISPLAYS =
      List.of(
          ExternalRunTest::gsdf,
          level -> 0.4 + 250 * Math.pow(level, 2.2),
          level -> 0.3 + 300 * Math.pow(level, 1.8),
          level -> 1.5 + 150 * Math.pow(level, 3.5),
          // Crushed black, clipped white, a step of twice the size, and one that falls.
          level -> gsdf(Math.max(0, level - 0.12)),
          level -> gsdf(Math.min(level, 0.88)),
          level -> gsdf(level < 0.5 ? level : level + 1 / 17.0),
          level -> gsdf(Math.abs(level - 0.58) < 0.025 ? 0.46 : level));

  private static double gsdf(double level) {
    return Gsdf.luminance(Gsdf.jnd(0.8) + level * (Gsdf.jnd(400) - Gsdf.jnd(0.8)));
  }

  @ParameterizedTest
  @EnumSource
  void aCarefulPersonAtACalibratedDisplayTypesNothingAndNeverGoesBack(PatternSeries series) {
    Console console = new Console(series, ExternalRunTest::gsdf, 1);
    console.assertTrue(console.measure());
    assertThat(console.linesTyped).isZero();
    assertThat(console.requests).isEqualTo(series.grays().size() + 1);
  }

  @ParameterizedTest
  @EnumSource
  void everySkipAndRepeatOnEveryDisplayEndsInTheTrueReadings(PatternSeries series) {
    for (DoubleUnaryOperator display : DISPLAYS) {
      for (int at = 1; at <= series.grays().size() + 1; at++) {
        for (int slip : new int[] {-2, -1, 0, 1, 2}) {
          Console console = new Console(series, display, at);
          int request = at;
          console.slip = count -> count == request ? slip : 0;
          console.assertTrue(console.measure());
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void manyMistakesAndMenusGiveTheTrueReadingsOrNone(PatternSeries series) {
    int finished = 0;
    for (int seed = 0; seed < 1000; seed++) {
      Random random = new Random(seed);
      Console console = new Console(series, DISPLAYS.get(seed % DISPLAYS.size()), seed);
      console.slip = count -> random.nextDouble() < 0.1 ? random.nextInt(5) - 2 : 0;
      console.menuChance = 0.1;
      try {
        console.assertTrue(console.measure());
        finished++;
      } catch (MeterException expected) {
        assertThat(expected).hasMessageContaining("no verdict");
      }
    }
    assertThat(finished).isGreaterThan(950);
  }

  @Test
  void aPassCostsACarefulPersonOneMoreShowingOfEachPattern() {
    Console console = new Console(PatternSeries.TG18, ExternalRunTest::gsdf, 1);
    console.mayPass = ExternalRunTest::passes;
    console.assertTrue(console.measure());
    assertThat(console.linesTyped).isZero();
    assertThat(console.requests).isEqualTo(19 + 18);
  }

  @Test
  void aMenuThatStandsInForAFlawedPatternGivesNoPass() {
    for (int flawed = 1; flawed < 17; flawed++) {
      double level = flawed / 17.0;
      int request = flawed + 1;
      // The smaller flaw, among the bright grays, is within what counts as the same light.
      for (double[] gains : new double[][] {{1.12, 1}, {1.04, 1.02}}) {
        DoubleUnaryOperator display = each -> gsdf(each) * (each == level ? gains[0] : 1);
        double[] truth = new double[18];
        Arrays.setAll(truth, i -> display.applyAsDouble(i / 17.0));
        // Nearer the limit, the meter's noise decides.
        if (GrayResponse.of(truth).maxContrastError() < 0.125) {
          continue;
        }
        Console console = new Console(PatternSeries.TG18, display, flawed);
        console.mayPass = ExternalRunTest::passes;
        console.standIn = count -> count == request ? gains[1] * gsdf(level) : Double.NaN;
        assertThat(passes(console.measure())).as(String.join("\n", console.transcript)).isFalse();
      }
    }
  }

  @Test
  void mistakesAndMenusOnTheWayDownChangeNoReading() {
    int finished = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      Console console = new Console(PatternSeries.TG18, DISPLAYS.get(seed % DISPLAYS.size()), seed);
      console.mayPass = lights -> true;
      console.slip = count -> random.nextDouble() < 0.1 ? random.nextInt(5) - 2 : 0;
      console.menuChance = 0.1;
      try {
        console.assertTrue(console.measure());
        finished++;
      } catch (MeterException expected) {
        assertThat(expected).hasMessageContaining("no verdict");
      }
    }
    assertThat(finished).isGreaterThan(190);
  }

  private static boolean passes(MeasurementSet.Builder readings) {
    return passes(
        readings.getReadingsList().stream()
            .map(each -> new Light(each.getLuminance(), null))
            .toList());
  }

  private static boolean passes(List<Light> lights) {
    double[] grays = lights.stream().mapToDouble(Light::luminance).toArray();
    return GrayResponse.of(grays).maxContrastError() <= 0.1;
  }

  @Test
  void aSeriesThatLacksAnImageGivesNoReadings() {
    Console console = new Console(PatternSeries.TG18, ExternalRunTest::gsdf, 1);
    console.missing = 8;
    assertThatThrownBy(console::measure).isInstanceOf(MeterException.class);
  }

  @Test
  void aDisplayThatIsWarmingUpGivesNoReadings() {
    Console console = new Console(PatternSeries.TG18, ExternalRunTest::gsdf, 1);
    console.driftPerSecond = 0.002;
    assertThatThrownBy(console::measure).isInstanceOf(MeterException.class);
  }

  @Test
  void qCancels() {
    Console console = new Console(PatternSeries.TG18, ExternalRunTest::gsdf, 1);
    console.keys = "q";
    assertThatThrownBy(console::measure).isInstanceOf(RunCancelledException.class);
  }

  @Test
  void roomLightIsReadAfterTheBacklightHasGoneOut() {
    Console console = new Console(PatternSeries.TG18, ExternalRunTest::gsdf, 1);
    console.lux = 40;
    Ambient room = console.run().roomLight(new Illuminance(40.0, null));
    assertThat(room.getReflectedLuminance()).isCloseTo(0.24, within(0.005));
    assertThat(room.getReflectionCoefficient()).isCloseTo(0.006, within(0.0002));
  }

  @Test
  void inADimRoomTheCoefficientIsMeasuredWithTheLightsUp() {
    Console console = new Console(PatternSeries.TG18, ExternalRunTest::gsdf, 1);
    console.lux = 3;
    Ambient room = console.run().roomLight(new Illuminance(null, () -> console.lux));
    assertThat(room.getReflectedLuminance()).isCloseTo(0.018, within(0.005));
    assertThat(room.getReflectionCoefficient()).isCloseTo(0.006, within(0.0001));
  }

  @Test
  void roomLightNeedsATelescopicMeterAndAPossibleIlluminance() {
    Console console = new Console(PatternSeries.TG18, ExternalRunTest::gsdf, 1);
    console.lux = 100;
    assertThatThrownBy(() -> console.run().roomLight(new Illuminance(1.0, null)))
        .hasMessageContaining("No screen reflects");
    assertThatThrownBy(
            () ->
                new ExternalRun(console, true, MeterGeometry.METER_GEOMETRY_CONTACT, console)
                    .roomLight(new Illuminance(null, null)))
        .isInstanceOf(BadInputException.class);
  }

  /**
   * The display, its meter and the person. They take two or three seconds over a request, and look
   * at what the screen really shows only when they are told to type its number.
   */
  private static final class Console implements Attendant, Meter {
    private final PatternSeries series;
    private final List<Gray> grays;
    private final DoubleUnaryOperator display;
    private final Random random;
    private final List<String> transcript = new ArrayList<>();
    private IntUnaryOperator slip = request -> 0;
    private Predicate<List<Light>> mayPass = lights -> false;

    /** A light that stays in place of the pattern of each request, or NaN. */
    private IntToDoubleFunction standIn = request -> Double.NaN;

    private double menuChance;
    private double driftPerSecond;
    private double lux;
    private int missing = -1;
    private int requests;
    private int linesTyped;
    private String keys;
    private double seconds;
    private int wanted;
    private int shown;
    private int before;
    private double menu = Double.NaN;
    private double menuUntil;
    private double dawdle;
    private double askedAt = -10;
    private double offAt = Double.MAX_VALUE;

    Console(PatternSeries series, DoubleUnaryOperator display, int seed) {
      this.series = series;
      this.display = display;
      grays = series.grays();
      random = new Random(seed);
    }

    ExternalRun run() {
      return new ExternalRun(this, true, MeterGeometry.METER_GEOMETRY_TELESCOPIC, this);
    }

    MeasurementSet.Builder measure() {
      return run().measure(series, 0, mayPass);
    }

    /** A menu that is as bright as the pattern, to a few percent, cannot be told from it. */
    void assertTrue(MeasurementSet.Builder readings) {
      assertThat(readings.getReadingsCount()).isEqualTo(grays.size());
      for (int i = 0; i < grays.size(); i++) {
        double truth = display.applyAsDouble(grays.get(i).level());
        assertThat(readings.getReadings(i).getLuminance())
            .as(() -> String.join("\n", transcript))
            .isCloseTo(truth, within((menuChance == 0 ? 0.025 : 0.05) * truth + 0.025));
      }
    }

    @Override
    public String name() {
      return "Test meter";
    }

    @Override
    public Light read() {
      seconds += 0.3;
      double since = seconds - askedAt - dawdle;
      double level = since < 2 ? grays.get(before).level() : grays.get(shown).level();
      double light =
          seconds > offAt + 4
              ? 0
              : seconds > offAt
                  ? display.applyAsDouble(0)
                  : since >= 2 && since < menuUntil && !Double.isNaN(menu)
                      ? menu
                      : display.applyAsDouble(level);
      light = light * (1 + driftPerSecond * seconds) + 0.006 * lux;
      return new Light(
          Math.max(0, light * (1 + 0.002 * random.nextGaussian()) + 0.002 * random.nextGaussian()),
          null);
    }

    @Override
    public void tell(String text) {
      transcript.add(text + " [" + (shown + 1) + " showing]");
      if (text.contains("type ") && missing < 0 && shown != wanted) {
        turnTo(wanted);
      } else if (text.contains("type ") && shown == wanted && seconds - askedAt > 7.5) {
        keys = String.valueOf(grays.get(wanted).number());
      }
    }

    @Override
    public Optional<String> typed() {
      if (keys == null && missing < 0 && seconds - askedAt > 20) {
        tell("(they think of what to type )");
      }
      Optional<String> line = Optional.ofNullable(keys);
      linesTyped += line.isPresent() ? 1 : 0;
      keys = null;
      return line;
    }

    @Override
    public void await(String instruction) {
      transcript.add(instruction);
      wanted = grays.size() - 1;
      shown = wanted;
      askedAt = seconds - 10;
    }

    @Override
    public void askFor(Gray gray) {
      transcript.add(gray.instruction());
      wanted = grays.indexOf(gray);
      int slipped = keys == null ? slip.applyAsInt(++requests) : 0;
      // Someone who counts presses of a key is one ahead after an image that is not there.
      turnTo(wanted + slipped + (missing >= 0 && wanted >= missing ? 1 : 0));
      if (keys == null && slipped == 0 && random.nextDouble() < menuChance) {
        menu = display.applyAsDouble(random.nextDouble());
        menuUntil = 2.5 + 4 * random.nextDouble();
      }
      if (keys == null && !Double.isNaN(standIn.applyAsDouble(requests))) {
        menu = standIn.applyAsDouble(requests);
        menuUntil = 15;
      }
    }

    private void turnTo(int index) {
      before = seconds - askedAt < 2 + dawdle ? before : shown;
      shown = Math.max(0, Math.min(grays.size() - 1, index));
      askedAt = seconds;
      dawdle = random.nextDouble();
      menu = Double.NaN;
    }

    @Override
    public void askToSwitchOff() {
      offAt = seconds + 2;
    }

    @Override
    public void askForMoreLight() {
      lux = 300;
    }

    @Override
    public void pause(Duration time) {
      seconds += time.toMillis() / 1000.0;
    }

    @Override
    public Duration clock() {
      return Duration.ofMillis(Math.round(1000 * seconds));
    }
  }
}
