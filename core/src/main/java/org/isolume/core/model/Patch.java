package org.isolume.core.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** The mean of a colour's readings as seen, room light included. */
record Patch(Rgb drive, Xyz light, int row, int repeats) {
  /** One patch for each drive, in the order of their first readings. */
  static List<Patch> averaged(List<Patch> readings) {
    Map<Rgb, Patch> byDrive = new LinkedHashMap<>();
    readings.forEach(reading -> byDrive.merge(reading.drive, reading, Patch::with));
    return List.copyOf(byDrive.values());
  }

  /** The light at a drive that is among the patches. */
  static Xyz lightAt(Rgb drive, List<Patch> patches) {
    return patches.stream()
        .filter(each -> each.drive.equals(drive))
        .findFirst()
        .orElseThrow()
        .light;
  }

  Patch withLight(Xyz other) {
    return new Patch(drive, other, row, repeats);
  }

  private Patch with(Patch other) {
    int all = repeats + other.repeats;
    return new Patch(
        drive,
        light.times(repeats).plus(other.light.times(other.repeats)).times(1.0 / all),
        row,
        all);
  }

  /** Whether its channels are whole 8-bit levels. */
  boolean isWhole() {
    return Arrays.stream(drive.toArray())
        .allMatch(level -> Math.abs(255 * level - Math.rint(255 * level)) < 0.02);
  }

  /** A bit for each channel that is driven above zero. */
  int litChannels() {
    return (drive.red() > 0 ? 4 : 0) + (drive.green() > 0 ? 2 : 0) + (drive.blue() > 0 ? 1 : 0);
  }

  /** Black and white anchor every fit, and are never withheld or left out. */
  boolean isAnchor() {
    return drive.equals(Rgb.BLACK) || drive.equals(Rgb.WHITE);
  }

  boolean isPrimary() {
    return drive.red() + drive.green() + drive.blue() == 1
        && Math.max(drive.red(), Math.max(drive.green(), drive.blue())) == 1;
  }

  /** In CIEDE2000. */
  double errorOf(Display model, Xyz white) {
    return Lab.of(model.show(drive), white).deltaE2000(Lab.of(light, white));
  }
}
