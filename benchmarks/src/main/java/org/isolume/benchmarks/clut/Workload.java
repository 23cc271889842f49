package org.isolume.benchmarks.clut;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.cli.Isolume;
import org.isolume.core.clut.CompiledTransform;
import org.isolume.core.clut.Conversion;
import org.isolume.core.clut.PixelLayout;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;

/** The transforms that users bring, on the profiles that Isolume builds for a real display. */
enum Workload {
  LINK("link", "The CSDF link", "lut/link.icc"),
  TABLE_PAIR("tablePair", "sRGB to display.icc", "srgb.icc", "lut/display.icc"),
  TWO_TABLES("twoTables", "target.icc to display.icc", "lut/target.icc", "lut/display.icc"),
  MATRIX_PAIR("matrixPair", "sRGB to a matrix profile", "srgb.icc", "matrix/display.icc");

  final String key;
  final String title;

  /** Separated by spaces. */
  private final String files;

  Workload(String key, String title, String... files) {
    this.key = key;
    this.title = title;
    this.files = String.join(" ", files);
  }

  static void buildProfiles(Path readings, Path folder) throws IOException {
    profile(readings, folder.resolve("lut"), "--target=csdf");
    profile(readings, folder.resolve("matrix"), "--profile-kind=matrix");
    Files.write(folder.resolve("srgb.icc"), ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData());
  }

  List<Path> paths(Path folder) {
    return Stream.of(files.split(" ")).map(folder::resolve).toList();
  }

  byte[][] profiles(Path folder) throws IOException {
    List<Path> paths = paths(folder);
    byte[][] profiles = new byte[paths.size()][];
    for (int i = 0; i < profiles.length; i++) {
      profiles[i] = Files.readAllBytes(paths.get(i));
    }
    return profiles;
  }

  /** As the service connects them. */
  static Pipeline pipeline(byte[][] profiles, int bits) {
    IccProfile first = IccProfile.read(profiles[0], "the first profile");
    if (profiles.length == 1) {
      return first.link();
    }
    IccProfile second = IccProfile.read(profiles[1], "the second profile");
    return bits == 8 ? first.connectInSixteenBits(second) : first.connect(second);
  }

  static CompiledTransform compile(Pipeline pipeline, int bits) {
    PixelLayout rgb = PixelLayout.rgb(bits);
    return new CompiledTransform(pipeline, new Conversion(rgb, rgb, false));
  }

  private static void profile(Path readings, Path out, String option) {
    StringWriter text = new StringWriter();
    PrintWriter writer = new PrintWriter(text);
    String[] command = {"profile", readings.toString(), "--out", out.toString(), option};
    if (Isolume.run(command, writer, writer) > 1) {
      throw new IllegalStateException(text.toString());
    }
  }
}
