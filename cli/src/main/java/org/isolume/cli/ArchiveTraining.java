package org.isolume.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.image.ImageFile;

/** What the launcher runs once, to archive the classes that short commands load. */
public final class ArchiveTraining {
  private ArchiveTraining() {}

  /**
   * @param args a scratch folder
   */
  public static void main(String[] args) throws IOException {
    StringBuilder sheet =
        new StringBuilder("Display,A\nDate,2026-01-31\nLamb,0.1\nResult,pass\n\n")
            .append("Level,Luminance (cd/m2),x,y,Deviation\n");
    for (int level = 0; level <= 255; level += 15) {
      sheet.append(Text.format("%d,%.2f,0.31,0.33,1\n", level, 1 + level * level / 150.0));
    }
    Path readings = Files.writeString(Path.of(args[0], "sheet.csv"), sheet);
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    // The demo reads no file, and the reader of sheets has some three hundred classes.
    Isolume.run(new String[] {"check", readings.toString()}, nowhere, nowhere);
    Isolume.run(new String[] {"demo", "--out", args[0]}, nowhere, nowhere);
    String ramps = Files.writeString(Path.of(args[0], "ramps.csv"), colorRamps()).toString();
    Isolume.run(
        new String[] {"profile", ramps, "--grid", "9", "--out", args[0] + "/color"},
        nowhere,
        nowhere);
    // Large enough for the cache of colours.
    byte[] picture = ImageFile.encode(ImageFile.blank(512, 512, 3, 8), "tiff");
    Isolume.main(
        new String[] {
          "apply",
          "--from=" + Path.of(args[0], "display.icc"),
          "--to=" + Path.of(args[0], "display.icc"),
          Files.write(Path.of(args[0], "in.tif"), picture).toString(),
          Path.of(args[0], "out.tif").toString()
        });
  }

  /**
   * Red, green, blue and gray ramps. The demo reads no colours, and so builds no colour profile.
   */
  private static String colorRamps() {
    StringBuilder sheet = new StringBuilder("R,G,B,X,Y,Z\n");
    for (int level = 0; level <= 255; level += 15) {
      for (int[] drive :
          new int[][] {{level, 0, 0}, {0, level, 0}, {0, 0, level}, {level, level, level}}) {
        Xyz light = IdealPanel.GAMMA_2_2.show(Rgb.ofLevels(drive[0], drive[1], drive[2], 8));
        sheet.append(
            Text.format(
                "%d,%d,%d,%.4f,%.4f,%.4f\n",
                drive[0], drive[1], drive[2], light.x(), light.y(), light.z()));
      }
    }
    return sheet.toString();
  }
}
