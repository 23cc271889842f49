package org.isolume.benchmarks.skin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.camera.Illuminant;
import org.isolume.core.readings.ChartFile;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;

class SkinSceneTest {
  @Test
  void unevenLightCostsSkinLittleWithOrWithoutAGrayCard() throws IOException {
    ChartFile chart =
        ChartFile.read(
            "The reference", Files.readAllBytes(Needs.shared("data/camera/cc24_ref.cie")));
    SkinScene scene = new SkinScene(SkinScene.BELLS, Illuminant.LED_B3, 0.25);
    for (boolean flat : List.of(false, true)) {
      assertThat(Arrays.stream(scene.errors(chart, flat, true)).sorted().toArray()[4])
          .isLessThan(0.8);
    }
  }
}
