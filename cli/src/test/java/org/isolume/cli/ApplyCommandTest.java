package org.isolume.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.testing.SampleLinks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApplyCommandTest {
  @Test
  void sixteenBitImagesUseTheirEmbeddedProfile(@TempDir Path folder) throws IOException {
    Path srgb =
        Files.write(
            folder.resolve("srgb.icc"), ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData());
    Path linear =
        Files.write(
            folder.resolve("linear.icc"),
            ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData());
    for (String type : List.of("png", "tif")) {
      Path in = folder.resolve("in." + type);
      Path out = folder.resolve("out." + type);
      Programs.run(
          Needs.program("convert"),
          "-size",
          "3x2",
          "xc:#400180020000",
          "-depth",
          16,
          "-profile",
          linear,
          in);
      Cli.Result result = Cli.run("apply", "--to", srgb, in, out);
      assertThat(result.status()).as(result.err()).isZero();
      assertThat(ImageFile.read(out).samples().getPixel(2, 1, (double[]) null))
          .containsExactly(new double[] {35_200, 48_193, 0}, within(150.0));
    }
  }

  @Test
  void aFileThatIsNoImageIsRefused(@TempDir Path folder) throws IOException {
    Path cube = Files.write(folder.resolve("a.cube"), SampleLinks.cube(2));
    assertThat(Cli.run("apply", "--profile", cube, cube, folder.resolve("a.png")).err())
        .contains("is not a PNG or TIFF image");
  }
}
