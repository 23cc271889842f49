package org.isolume.benchmarks.startup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.IdealPanel;

/** Times {@code check} and a GSDF {@code profile} through the launcher, on 1,024 readings. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int runs = List.of(args).contains("--quick") ? 3 : 11;
    Path folder = Files.createTempDirectory("isolume-startup");
    try {
      String readings = Files.writeString(folder.resolve("ramps.csv"), ramps()).toString();
      double check = medianSeconds(runs, "check", readings);
      double profile = medianSeconds(runs, "profile", readings, "--out", folder.toString());
      System.out.println(
          List.of(args).contains("--json")
              ? Text.format("{\"checkSeconds\": %.3f, \"profileSeconds\": %.3f}", check, profile)
              : Text.format(
                  "Median of %d runs, JVM start included%ncheck    %.2f s%nprofile  %.2f s",
                  runs, check, profile));
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static String ramps() {
    StringBuilder text = new StringBuilder("R,G,B,X,Y,Z\n");
    for (int level = 0; level < 256; level++) {
      for (int[] drive :
          new int[][] {{level, 0, 0}, {0, level, 0}, {0, 0, level}, {level, level, level}}) {
        Xyz light = IdealPanel.GAMMA_2_2.show(Rgb.ofLevels(drive[0], drive[1], drive[2], 8));
        text.append(
            Text.format(
                "%d,%d,%d,%.4f,%.4f,%.4f\n",
                drive[0], drive[1], drive[2], light.x(), light.y(), light.z()));
      }
    }
    return text.toString();
  }

  private static double medianSeconds(int runs, String... words)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(words));
    command.add(0, System.getProperty("isolume.launcher"));
    double[] seconds = new double[runs];
    for (int run = 0; run < runs; run++) {
      long start = System.nanoTime();
      int status =
          new ProcessBuilder(command)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start()
              .waitFor();
      seconds[run] = (System.nanoTime() - start) / 1e9;
      if (status > 1) {
        throw new IllegalStateException(command + " ended with status " + status);
      }
    }
    Arrays.sort(seconds);
    return seconds[runs / 2];
  }
}
