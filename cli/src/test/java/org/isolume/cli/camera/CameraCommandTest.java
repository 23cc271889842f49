package org.isolume.cli.camera;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.util.JsonFormat;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.isolume.cli.Cli;
import org.isolume.core.camera.Chart;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Xyz;
import org.isolume.core.image.ImageFile;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.AssessCameraResponse;
import org.isolume.v1.ChartColor;
import org.isolume.v1.ChartPatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CameraCommandTest {
  @Test
  void aRealPhotographGetsAProfileThatLittleCmsReadsAsWeDo(@TempDir Path folder)
      throws IOException {
    Path report = folder.resolve("camera.html");
    AssessCameraResponse reply =
        assess(photo(), "--out", folder, "--report", report, "--shadow-background", 2);
    assertThat(reply.getBefore().getMedian().getCiede2000()).isGreaterThan(10);
    assertThat(reply.getAfter().getMedian().getCiede2000()).isLessThan(5);
    assertThat(report).content().contains("data:image/png", "leave-one-out", "D6");
    assertThat(
            ImageFile.read(Files.readAllBytes(folder.resolve("rendered.png")), "rendered")
                .samples()
                .getWidth())
        .isEqualTo(512);

    Path profile = folder.resolve("camera.icc");
    // PS3.3 C.11.15.1.1.
    assertThat(new String(Files.readAllBytes(profile), 12, 12, US_ASCII)).isEqualTo("scnrRGB XYZ ");
    Path levels =
        Files.write(
            folder.resolve("levels"),
            reply.getPatchesList().stream()
                .map(
                    patch ->
                        255 * patch.getRgb(0)
                            + " "
                            + 255 * patch.getRgb(1)
                            + " "
                            + 255 * patch.getRgb(2))
                .toList());
    String[] lines =
        Programs.run(
                new ProcessBuilder(
                        Needs.program("transicc").toString(), "-n", "-t1", "-i" + profile, "-o*XYZ")
                    .redirectInput(levels.toFile()))
            .out()
            .split("\n", -1);
    double sum = 0;
    for (int i = 0; i < 24; i++) {
      Xyz color =
          Xyz.of(
                  Arrays.stream(lines[i].strip().split(" +"))
                      .mapToDouble(Double::parseDouble)
                      .toArray())
              .times(0.01 / reply.getPatches(i).getLight());
      ChartColor wanted = reply.getPatches(i).getReference();
      sum +=
          Lab.of(Bradford.adaptation(Xyz.D50, Chart.WHITE).apply(color), Chart.WHITE)
              .deltaE2000(new Lab(wanted.getL(), wanted.getA(), wanted.getB()));
    }
    assertThat(sum / 24).isCloseTo(reply.getFitted().getMean().getCiede2000(), within(0.02));
  }

  @Test
  void anEmbeddedProfileSaysWhatThePixelsMeanAndCornersSayWhere(@TempDir Path folder)
      throws IOException {
    AssessCameraResponse first = assess(photo(), "--out", folder);
    Path tagged = folder.resolve("tagged.tif");
    Programs.run(
        Needs.program("convert"), photo(), "-profile", folder.resolve("camera.icc"), tagged);
    AssessCameraResponse second =
        assess(tagged, "--corners", "413,213", "407,119", "173,110", "157,202");
    assertThat(second.getBefore().getMean().getCiede2000())
        .isBetween(
            first.getFitted().getMean().getCiede2000(),
            first.getBefore().getMean().getCiede2000() / 2);
    assertThat(second.getPatchesList())
        .extracting(ChartPatch::getName)
        .startsWith("A1")
        .endsWith("D6");
  }

  @Test
  void glareGivesNoProfileUnlessItIsForced(@TempDir Path folder) throws IOException {
    BufferedImage image = ImageIO.read(photo().toFile());
    Graphics2D pen = image.createGraphics();
    pen.setColor(new Color(255, 255, 255, 110));
    pen.fillOval(325, 150, 100, 70);
    Path glared = folder.resolve("glare.png");
    ImageIO.write(image, "png", glared.toFile());
    String corners = "173,110 407,119 413,213 157,202";

    Cli.Result refused = run(glared, "--corners", corners, "--out", folder);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("glare", "--force");
    assertThat(folder.resolve("camera.icc")).doesNotExist();
    assertThat(
            assess(
                    glared,
                    "--corners",
                    corners,
                    "--out",
                    folder,
                    "--force",
                    "--skin",
                    "--illuminant",
                    "led-b4")
                .getFaultsList())
        .isNotEmpty();
    assertThat(folder.resolve("camera.icc")).exists();
  }

  @Test
  void badOptionsAreNamed() {
    assertThat(run(photo(), "--flat", photo()).err()).containsAnyOf("plain card", "clipped");
    assertThat(run(photo(), "--illuminant", "D93").err()).contains("'D93' is not one of");
    assertThat(run(photo(), "--corners", "1,2,3").err()).contains("four pairs");
    assertThat(run(photo(), "--render").status()).isEqualTo(2);
  }

  private static Path photo() {
    return Needs.shared("data/camera/colorchecker_passport_strobe.png");
  }

  private static AssessCameraResponse assess(Path photo, Object... options) throws IOException {
    Cli.Result result = run(photo, options);
    assertThat(result.status()).as(result.err()).isZero();
    AssessCameraResponse.Builder reply = AssessCameraResponse.newBuilder();
    JsonFormat.parser().merge(result.out(), reply);
    return reply.build();
  }

  private static Cli.Result run(Path photo, Object... options) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "camera",
                    photo,
                    "--json",
                    "--reference",
                    Needs.shared("data/camera/cc24_ref.cie")),
                Stream.of(options))
            .toArray());
  }
}
