package org.isolume.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.image.ImageFile;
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
      assertThat(read(out).samples().getPixel(2, 1, (double[]) null))
          .containsExactly(new double[] {35_200, 48_193, 0}, within(150.0));
    }
  }

  @Test
  void aJpegsProfileIsAppliedOnceAndNotTwice(@TempDir Path folder) throws IOException {
    Path linear =
        Files.write(
            folder.resolve("linear.icc"),
            ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData());
    Path in = folder.resolve("in.jpg");
    Path out = folder.resolve("out.png");
    Programs.run(Needs.program("convert"), "-size", "64x64", "xc:#4080c0", "-profile", linear, in);
    assertThat(Cli.run("apply", "--to", linear, in, out).status()).isZero();
    assertThat(read(out).samples().getPixel(2, 1, (double[]) null))
        .containsExactly(new double[] {64, 128, 192}, within(2.0));
    byte[] whole = Files.readAllBytes(in);
    Files.write(in, Arrays.copyOf(whole, whole.length - 20));
    assertThat(Cli.run("apply", "--to", linear, in, out).err()).contains("cut short");
  }

  @Test
  void paletteImagesAreExpandedAndKeepTheirTransparency(@TempDir Path folder) throws IOException {
    Path cube = Files.write(folder.resolve("a.cube"), SampleLinks.cube(3));
    byte[] none = {0, 0};
    BufferedImage image =
        new BufferedImage(
            2,
            1,
            BufferedImage.TYPE_BYTE_INDEXED,
            new IndexColorModel(8, 2, new byte[] {0, -1}, none, none, 0));
    image.getRaster().setSample(1, 0, 0, 1);
    Path in = Files.write(folder.resolve("in.png"), ImageFile.encode(image, "png"));
    Path out = folder.resolve("out.png");
    assertThat(Cli.run("apply", "--profile", cube, in, out).status()).isZero();
    assertThat(read(out).samples().getPixels(0, 0, 2, 1, (double[]) null))
        .containsExactly(new double[] {0, 0, 0, 0, 204, 25.5, 0, 255}, within(0.5));
  }

  @Test
  void tenBitGrayIsStretchedOverASixteenBitFile(@TempDir Path folder) throws IOException {
    Path cube =
        Files.writeString(folder.resolve("quarter.cube"), "LUT_1D_SIZE 2\n0 0 0\n0.25 0.25 0.25\n");
    BufferedImage image = ImageFile.blank(1, 1, 1, 16);
    image.getRaster().setSample(0, 0, 0, 65_535);
    Path in = Files.write(folder.resolve("in.tif"), ImageFile.encode(image, "tiff"));
    Path out = folder.resolve("out.tif");
    assertThat(Cli.run("apply", "--profile", cube, "--bits", 10, in, out).status()).isZero();
    // Level 256 of 1023.
    assertThat(read(out).samples().getPixel(0, 0, (int[]) null)).containsExactly(16_400);
  }

  @Test
  void aMonochromeProfileIsSaidToTakeTheColoursAway(@TempDir Path folder) throws IOException {
    Path srgb =
        Files.write(
            folder.resolve("srgb.icc"), ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData());
    Path gray =
        Files.write(
            folder.resolve("gray.icc"), ICC_Profile.getInstance(ColorSpace.CS_GRAY).getData());
    Path in =
        Files.write(folder.resolve("in.png"), ImageFile.encode(ImageFile.blank(1, 1, 3, 8), "png"));
    assertThat(Cli.run("apply", "--from", srgb, "--to", gray, in, folder.resolve("a.png")).err())
        .contains("The result is gray");
    assertThat(Cli.run("apply", "--from", srgb, "--to", srgb, in, folder.resolve("b.png")).err())
        .doesNotContain("gray");
  }

  @Test
  void aFileThatIsNoImageIsRefused(@TempDir Path folder) throws IOException {
    Path cube = Files.write(folder.resolve("a.cube"), SampleLinks.cube(2));
    assertThat(Cli.run("apply", "--profile", cube, cube, folder.resolve("a.png")).err())
        .contains("is not a PNG, TIFF or JPEG image");
  }

  private static ImageFile read(Path file) throws IOException {
    return ImageFile.read(Files.readAllBytes(file), "out");
  }
}
