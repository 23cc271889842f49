package org.isolume.core.camera;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.camera.Ciecam02.Appearance;
import org.isolume.core.camera.Ciecam02.Surround;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Xyz;
import org.isolume.core.readings.ChartFile;
import org.isolume.core.readings.SpectrumFile;
import org.isolume.testing.LittleCms;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ColorimetryTest {
  @ParameterizedTest
  @CsvSource({
    "LED-B1, 0.4560, 0.4078",
    "LED-B2, 0.4357, 0.4012",
    "LED-B3, 0.3756, 0.3723",
    "LED-B4, 0.3422, 0.3502",
    "LED-B5, 0.3118, 0.3236",
    "LED-BH1, 0.4474, 0.4066",
    "LED-RGB1, 0.4557, 0.4211",
    "LED-V1, 0.4548, 0.4044",
    "LED-V2, 0.3781, 0.3775"
  })
  void theLedsHaveTheirPublishedChromaticities(String name, double x, double y) {
    Chromaticity white = Illuminant.named(name).white().chromaticity();
    assertThat(new double[] {white.x(), white.y()})
        .containsExactly(new double[] {x, y}, within(3e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 10})
  void aLampsSpectrumGivesItsColour(int step) {
    String tungsten =
        IntStream.iterate(360, nm -> nm <= 830, nm -> nm + step)
            .mapToObj(
                nm ->
                    Text.format(
                            "%d;%.4f",
                            nm, 1e5 * Math.pow(560.0 / nm, 5) / Math.expm1(1.435e7 / (2848.0 * nm)))
                        .replace('.', ','))
            .collect(Collectors.joining("\n", "nm;W/m2\n", "\n"));
    Lamp lamp = new Lamp("lamp.csv", SpectrumFile.read("lamp.csv", tungsten.getBytes(UTF_8)));
    assertThat(lamp.reflectedBy(nm -> nm / 1000).toArray())
        .containsExactly(Illuminant.A.reflectedBy(nm -> nm / 1000).toArray(), within(5e-4));
    assertThatThrownBy(
            () -> SpectrumFile.read("short.csv", tungsten.substring(0, 60).getBytes(UTF_8)))
        .hasMessageContaining("short.csv");
  }

  @Test
  void argyllsLampsAndPassportReferenceAreRead() throws IOException {
    Needs.program("colprof");
    Path references = Path.of("/usr/share/color/argyll/ref");
    Lamp lamp =
        new Lamp("F8", SpectrumFile.read("F8", Files.readAllBytes(references.resolve("F8.sp"))));
    assertThat(lamp.white().chromaticity().distanceTo(new Chromaticity(0.3458, 0.3586)))
        .isLessThan(5e-4);
    ChartFile passport =
        ChartFile.read(
            "Passport", Files.readAllBytes(references.resolve("ColorCheckerPassport.cie")));
    ChartFile classic =
        ChartFile.read("Classic", Files.readAllBytes(references.resolve("ColorChecker.cie")));
    for (int patch = 0; patch < 24; patch++) {
      assertThat(passport.patches().get(patch))
          .containsExactly(classic.patches().get(patch), within(8.0));
    }
  }

  @Test
  void illuminantsHaveTheirPublishedChromaticities() {
    Map.of(
            Illuminant.A, new double[] {0.4476, 0.4074},
            Illuminant.C, new double[] {0.3101, 0.3162},
            Illuminant.D50, new double[] {0.3457, 0.3585},
            Illuminant.D55, new double[] {0.3324, 0.3474},
            Illuminant.D65, new double[] {0.3127, 0.3290},
            Illuminant.D75, new double[] {0.2990, 0.3149},
            Illuminant.E, new double[] {0.3333, 0.3333},
            Illuminant.F2, new double[] {0.3721, 0.3751},
            Illuminant.F7, new double[] {0.3129, 0.3292},
            Illuminant.F11, new double[] {0.3805, 0.3769})
        .forEach(
            (light, xy) -> {
              Chromaticity white = light.white().chromaticity();
              assertThat(new double[] {white.x(), white.y()})
                  .as(light.name())
                  .containsExactly(xy, within(1e-4));
            });
  }

  @Test
  void spectraGiveTheColoursThatArgyllFinds(@TempDir Path folder) throws IOException {
    Path spectra = Needs.shared("data/camera/cc24_ref.cie");
    ChartFile file = ChartFile.read("spectra", Files.readAllBytes(spectra));
    Path out = folder.resolve("out.ti3");
    Programs.run(Needs.program("spec2cie"), "-n", "-i", "D50", spectra, out);
    Chart theirs =
        Chart.of(ChartFile.read("theirs", Files.readAllBytes(out)), Illuminant.D50, Illuminant.D50);
    Chart ours = Chart.of(file, Illuminant.D50, Illuminant.D50);
    for (int i = 0; i < Chart.PATCHES; i++) {
      assertThat(
              Lab.of(ours.colors().get(i), Chart.WHITE)
                  .deltaEab(Lab.of(theirs.colors().get(i), Chart.WHITE)))
          .isLessThan(0.15);
    }
  }

  @Test
  void theWorkingGroupsFleshToneComesOutAsPrinted() {
    Lab reference = Lab.of(new Xyz(0.3554, 0.3307, 0.2485), Chart.WHITE);
    assertThat(reference.deltaEab(new Lab(64.2, 14.5, 16.1))).isLessThan(0.1);
    assertThat(new Lab(64.2, 14.5, 16.1).deltaEab(new Lab(67.3, 15.4, 21.9)))
        .isCloseTo(6.6, within(0.05));
  }

  @Test
  void appearancesAreThoseOfLittleCmsAndLeadBackToTheirColours() {
    Needs.that(LittleCms.installed(), "Little CMS");
    NativeLibrary lcms = NativeLibrary.getInstance("lcms2");
    Xyz white = Illuminant.A.white();
    for (Surround surround : Surround.values()) {
      Ciecam02 model = new Ciecam02(white, 113, 12, surround);
      // The white, Yb, La, the surround as an integer, and D.
      double[] conditions = {
        100 * white.x(),
        100,
        100 * white.z(),
        12,
        113,
        Double.longBitsToDouble(surround.ordinal() + 1),
        1
      };
      Pointer peer =
          lcms.getFunction("cmsCIECAM02Init").invokePointer(new Object[] {null, conditions});
      // From M to C. In a dim surround Little CMS has 0.95 for Nc, where CIE 159 has 0.9.
      double toChroma =
          Math.pow(0.1 * Math.cbrt(5 * 113), -0.25)
              * Math.pow(surround == Surround.DIM ? 0.95 / 0.9 : 1, 0.9);
      for (Xyz color : Studio.CHART.colors()) {
        double[] jch = new double[3];
        lcms.getFunction("cmsCIECAM02Forward")
            .invokeVoid(new Object[] {peer, color.times(100).toArray(), jch});
        Appearance ours = model.appearance(color);
        assertThat(
                new double[] {
                  ours.lightness(),
                  ours.colorfulness() * toChroma,
                  (Math.toDegrees(ours.hueRadians()) + 360) % 360
                })
            .containsExactly(jch, within(0.02));
        assertThat(model.color(ours).toArray()).containsExactly(color.toArray(), within(1e-9));
      }
      lcms.getFunction("cmsCIECAM02Done").invokeVoid(new Object[] {peer});
    }
  }

  @Test
  void aSceneKeepsItsWhiteAndALowBackgroundLightensItsShadows() {
    Rendering rendering = new Rendering(781, 20, 2);
    for (Illuminant light : List.of(Illuminant.A, Illuminant.D65)) {
      assertThat(Arrays.stream(Chart.toSrgb(rendering.toDisplay(light, 20).apply(Chart.WHITE))))
          .allMatch(level -> level > 0.999);
      Xyz shadow = Chart.WHITE.times(0.03);
      assertThat(rendering.toDisplay(light, 2).apply(shadow).y())
          .isGreaterThan(1.5 * rendering.toDisplay(light, 20).apply(shadow).y());
    }
  }
}
