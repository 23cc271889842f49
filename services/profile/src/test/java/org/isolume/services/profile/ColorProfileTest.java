package org.isolume.services.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.profile.ProfileCalls.request;

import com.google.protobuf.Struct;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.measurement.RoomLight;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CieXy;
import org.isolume.v1.ProfileErrors;
import org.isolume.v1.ProfileKind;
import org.isolume.v1.ProfileQuality;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The profiles that the service builds, as Little CMS and ArgyllCMS read them. */
class ColorProfileTest {
  private static final Display PANEL = IdealPanel.GAMMA_2_2;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"gamma1.8,csdf", "gamma3.5,gsdf"})
  void littleCmsFindsEvenStepsThroughTheLinkAndThePair(String panel, String target)
      throws Exception {
    Path judge = Needs.shared("judge/judge");
    Path python = Needs.program("/usr/bin/python3");
    var measured = Programs.run(python, judge, "measure", panel);
    Needs.that(measured.status() == 0, "numpy and Little CMS for the judge");
    ProfileQuality quality =
        build(
                Files.writeString(folder.resolve("judge.csv"), measured.out()),
                settings()
                    .setTarget(
                        CalibrationTarget.valueOf(
                            "CALIBRATION_TARGET_" + target.toUpperCase(Locale.ROOT))))
            .getQuality();
    Struct.Builder routes = Struct.newBuilder();
    JsonFormat.parser().merge(Programs.run(python, judge, "icc", panel, folder).out(), routes);
    for (String route : List.of("link", "pair")) {
      assertThat(score(routes, route, "gray18")).isLessThan(route.equals("link") ? 0.1 : 0.3);
      assertThat(score(routes, route, "black")).isCloseTo(0.6, within(0.006));
      assertThat(score(routes, route, "white")).isCloseTo(600, within(6.0));
      if (target.equals("csdf")) {
        assertThat(score(routes, route, "color18")).isLessThan(1.5);
        assertThat(score(routes, route, "color52")).isLessThan(1.5);
        assertThat(score(routes, route, "color18At10Bits")).isLessThan(3.5);
        assertThat(score(routes, route, "smoothness")).isLessThan(0.196);
      }
    }
    assertThat(quality.getSmoothness())
        .isCloseTo(score(routes, "link", "smoothness"), within(0.002));
    assertThat(quality.getLink(0).getColorDeviationPercent())
        .isCloseTo(score(routes, "link", "color18"), within(0.2));
    for (ProfileErrors errors : List.of(quality.getDisplay(), quality.getTarget())) {
      assertThat(errors.getFidelity().getMean()).isLessThan(0.02);
      assertThat(errors.getFidelity().getMax()).isLessThan(0.1);
      assertThat(errors.getRoundTrip().getMean()).isLessThan(0.05);
      assertThat(errors.getRoundTrip().getMax()).isLessThan(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "lut,4,transicc",
    "matrix,4,transicc",
    "lut,2,transicc",
    "lut,2,icclu",
    "matrix,2,icclu"
  })
  void otherEnginesSeeThePanelInItsProfile(String kind, int version, String engine)
      throws Exception {
    build(readings(), settings().setProfileKind(kind(kind)).setIccVersion(version).setGrid(17));
    Path profile = folder.resolve("display.icc");
    assertThat((int) Files.readAllBytes(profile)[8]).isEqualTo(version);
    Rgb drive = new Rgb(0.8, 0.4, 0.2);
    double[] lab =
        engine.equals("icclu")
            ? lookUp("0.8 0.4 0.2", engine, "-v0", "-ir", "-pl", profile)
            : lookUp("204 102 51", engine, "-n", "-t1", "-i", profile, "-o*Lab");
    Lab expected =
        Lab.of(
            Bradford.adaptation(PANEL.show(Rgb.WHITE), Xyz.D50).apply(PANEL.show(drive)), Xyz.D50);
    assertThat(new Lab(lab[0], lab[1], lab[2]).deltaE2000(expected)).isLessThan(0.15);
    double[] back =
        engine.equals("icclu")
            ? lookUp(
                lab[0] + " " + lab[1] + " " + lab[2], engine, "-v0", "-ir", "-pl", "-fb", profile)
            : lookUp(
                lab[0] + " " + lab[1] + " " + lab[2], engine, "-n", "-t1", "-i*Lab", "-o", profile);
    assertThat(back[1] / (engine.equals("icclu") ? 1 : 255)).isCloseTo(0.4, within(0.003));
  }

  @Test
  void luminancesAloneGiveMonochromeProfilesThatFollowTheGsdf() throws Exception {
    assertThat(build(grays(), settings()).getSettings().getProfileKind())
        .isEqualTo(ProfileKind.PROFILE_KIND_MONOCHROME);
    double level =
        lookUp(
            "102",
            "transicc",
            "-n",
            "-t1",
            "-i",
            folder.resolve("target.icc"),
            "-o",
            folder.resolve("display.icc"))[0];
    assertThat(Gsdf.jnd(PANEL.show(Rgb.gray(level / 255)).y()))
        .isCloseTo(GsdfRange.between(0.6, 600).jndAt(0.4), within(0.5));
    assertThatThrownBy(() -> build(grays(), csdf())).hasMessageStartingWith("INVALID_ARGUMENT");
  }

  @Test
  void whitePointRoomLightAndLimitsHoldThroughThePairAndTheCube() throws Exception {
    var request =
        request(
            readings(),
            settings()
                .setWhitePoint(white(Chromaticity.D50.x(), Chromaticity.D50.y()))
                .setMaxLuminance(300)
                .setLuminanceRatio(200)
                .setGrid(9));
    request.getInputBuilder().getAmbientBuilder().setReflectedLuminance(0.5);
    ProfileCalls.build(request, folder);
    Xyz room = RoomLight.ofLuminance(0.5).xyz();
    List<String> cube = Files.readAllLines(folder.resolve("link.cube"));
    assertThat(cube).hasSize(2 + 9 * 9 * 9);
    double[] top = numbers(cube.get(cube.size() - 1));
    Xyz white = PANEL.show(new Rgb(top[0], top[1], top[2])).plus(room);
    assertThat(white.y()).isCloseTo(300, within(0.5));
    assertThat(white.chromaticity().distanceTo(Chromaticity.D50)).isLessThan(0.0005);
    assertThat(numbers(cube.get(3))[0])
        .as("red runs fastest")
        .isGreaterThan(numbers(cube.get(2))[0]);
    double[] dark =
        lookUp(
            "0 0 0",
            "transicc",
            "-n",
            "-t1",
            "-i",
            folder.resolve("target.icc"),
            "-o",
            folder.resolve("display.icc"));
    assertThat(PANEL.show(new Rgb(dark[0] / 255, dark[1] / 255, dark[2] / 255)).plus(room).y())
        .isCloseTo(1.5, within(0.02));
  }

  @Test
  void theSameInputGivesTheSameBytesButForTheDateAndTheId() throws Exception {
    List<byte[]> builds = new ArrayList<>();
    for (int run = 0; run < 2; run++) {
      build(readings(), csdf().setGrid(9));
      byte[] profile = Files.readAllBytes(folder.resolve("target.icc"));
      byte[] id = Arrays.copyOfRange(profile, 84, 100);
      Arrays.fill(profile, 84, 100, (byte) 0);
      assertThat(id).isEqualTo(MessageDigest.getInstance("MD5").digest(profile));
      Arrays.fill(profile, 24, 36, (byte) 0);
      builds.add(profile);
    }
    assertThat(builds.get(0)).isEqualTo(builds.get(1));
    assertThat(Files.readString(folder.resolve("calibration.html")))
        .contains("Gamut", "patent", "round trip");
  }

  @Test
  void theTableCanBeHadAlone() throws Exception {
    assertThat(
            ProfileCalls.build(request(readings(), settings()).setTableOnly(true), folder)
                .hasQuality())
        .isFalse();
    assertThat(folder.resolve("lut.csv")).exists();
    assertThat(folder.resolve("link.icc")).doesNotExist();
  }

  @Test
  void whatCannotBeBuiltIsRefusedWithTheReason() {
    Map.of(
            "depends on the other two",
            csdf().setProfileKind(kind("matrix")),
            "holds no colour",
            csdf().setProfileKind(kind("monochrome")),
            "not 300",
            csdf().setGrid(300),
            "not 3",
            csdf().setIccVersion(3),
            "not 0.6",
            csdf().setWhitePoint(white(0.6, 0.3)))
        .forEach(
            (reason, settings) ->
                assertThatThrownBy(() -> build(readings(), settings))
                    .hasMessageStartingWith("INVALID_ARGUMENT")
                    .hasMessageContaining(reason));
  }

  private BuildCalibrationResponse build(Path readings, CalibrationSettings.Builder settings)
      throws IOException {
    return ProfileCalls.build(request(readings, settings), folder);
  }

  private static CalibrationSettings.Builder settings() {
    return CalibrationSettings.newBuilder();
  }

  private static CalibrationSettings.Builder csdf() {
    return settings().setTarget(CalibrationTarget.CALIBRATION_TARGET_CSDF);
  }

  private static ProfileKind kind(String name) {
    return ProfileKind.valueOf("PROFILE_KIND_" + name.toUpperCase(Locale.ROOT));
  }

  private static CieXy white(double x, double y) {
    return CieXy.newBuilder().setX(x).setY(y).build();
  }

  private Path readings() throws IOException {
    StringBuilder text = new StringBuilder("R,G,B,X,Y,Z\n");
    for (int level = 0; level < 256; level += 5) {
      for (int[] drive :
          new int[][] {{level, 0, 0}, {0, level, 0}, {0, 0, level}, {level, level, level}}) {
        Xyz light = PANEL.show(Rgb.ofLevels(drive[0], drive[1], drive[2], 8));
        text.append(
            Text.format(
                "%d,%d,%d,%.5f,%.5f,%.5f\n",
                drive[0], drive[1], drive[2], light.x(), light.y(), light.z()));
      }
    }
    return Files.writeString(folder.resolve("readings.csv"), text);
  }

  private Path grays() throws IOException {
    return Files.writeString(
        folder.resolve("grays.csv"),
        IntStream.range(0, 52)
            .mapToObj(i -> Text.format("%d,%.5f\n", 5 * i, PANEL.show(Rgb.gray(i / 51.0)).y()))
            .collect(Collectors.joining("", "level,luminance\n", "")));
  }

  private double[] lookUp(String input, String program, Object... flags) throws IOException {
    List<String> command = new ArrayList<>(List.of(Needs.program(program).toString()));
    Arrays.stream(flags).map(String::valueOf).forEach(command::add);
    Path typed = Files.writeString(folder.resolve("typed.txt"), input + "\n");
    Programs.Result result =
        Programs.run(new ProcessBuilder(command).redirectInput(typed.toFile()));
    assertThat(result.out()).as(result.err()).isNotBlank();
    return numbers(result.out());
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }

  private static double score(Struct.Builder routes, String route, String name) {
    return routes.getFieldsOrThrow(route).getStructValue().getFieldsOrThrow(name).getNumberValue();
  }
}
