package org.isolume.daemon.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.meter.MeterException;
import org.isolume.v1.PatchReading;

/** A series of patches that are read against one white, and corrected for its drift. */
final class Series {
  private static final int PATCHES_BETWEEN_WHITES = 20;
  private static final double MAY_HAVE_JUMPED = 0.02;
  private static final double UNSTEADY = 0.05;
  private static final double TOO_UNSTEADY = 0.07;

  private final PatchReader reader;
  private final List<MeasuredPatch> patches = new ArrayList<>();
  private final List<MeasuredPatch.Sample> whites = new ArrayList<>();
  private MeasuredPatch white;

  /** Takes a white that has just been read. */
  Series(PatchReader reader, MeasuredPatch white) {
    this.reader = reader;
    this.white = white;
    whites.addAll(white.counted());
  }

  /**
   * Reads patches, brightest first so that each step is small, and then the doubtful ones again.
   *
   * @param withWhites whether to go back to white on the way, which the loaded table must allow
   */
  void read(String phase, List<MeasuredPatch> added, boolean withWhites) {
    List<MeasuredPatch> order =
        added.stream()
            .sorted(
                Comparator.comparingDouble(patch -> -Arrays.stream(patch.input().toArray()).sum()))
            .toList();
    int stretch = order.size() / (1 + order.size() / PATCHES_BETWEEN_WHITES) + 1;
    for (int done = 0; done < order.size(); done++) {
      reader.report(phase, done, order.size());
      if (withWhites && done > 0 && done % stretch == 0) {
        returnToWhite(phase);
      }
      // A colour has no neighbours to check it against.
      MeasuredPatch patch = order.get(done);
      reader.read(phase, patch, patch.input().isGray() || reader.isManual() ? 1 : 2);
    }
    List<MeasuredPatch> grays =
        new ArrayList<>(added.stream().filter(patch -> patch.input().isGray()).toList());
    if (withWhites) {
      grays.add(white);
    }
    grays.sort(Comparator.comparingDouble(patch -> patch.input().green()));
    // A person is not asked again and again about a display that is simply uneven.
    int allowed = reader.isManual() ? 2 : 2 * grays.size();
    for (var suspect = Outliers.worst(grays);
        suspect.isPresent() && allowed-- > 0;
        suspect = Outliers.worst(grays)) {
      reader.read(phase, suspect.get(), suspect.get().counted().size() + 1);
    }
    if (reader.isWary()) {
      // Two more, so that one more disturbance cannot confirm an earlier one.
      order.forEach(patch -> reader.read(phase, patch, patch.isConfirmed() ? 2 : 3));
    }
    patches.addAll(order);
    reader.report(phase, order.size(), order.size());
  }

  void returnToWhite(String phase) {
    if (reader.isManual()) {
      return;
    }
    double before = whites.get(whites.size() - 1).light().luminance();
    MeasuredPatch now = white.withoutReadings();
    reader.read(phase, now, 1);
    if (!MeasuredPatch.agree(now.luminance(), before)) {
      reader.read(phase, now, 2);
    }
    if (Math.abs(now.luminance() / before - 1) > 0.25) {
      throw new MeterException(
          "White went from "
              + Text.number(before)
              + " to "
              + Text.number(now.luminance())
              + " cd/m² during the run. Did the meter move, or the screen dim or blank?");
    }
    white = now;
    whites.addAll(now.counted());
  }

  /** Reads a patch until this many readings count. White is read again by returning to it. */
  void readAgain(String phase, Rgb input, int wanted) {
    patches.stream()
        .filter(patch -> patch.input().equals(input))
        .forEach(patch -> reader.read(phase, patch, wanted));
    if (input.equals(white.input()) && whites.size() < wanted) {
      returnToWhite(phase);
    }
  }

  /** White first, and each as it would have read at the end. */
  List<PatchReading> readings() {
    boolean manual = reader.isManual();
    DoubleUnaryOperator factor = manual ? moment -> 1 : new WhiteDrift(whites)::factorAt;
    List<PatchReading> readings = new ArrayList<>();
    readings.add(white.toMessage(manual ? white.counted() : whites, factor).setRow(1).build());
    for (MeasuredPatch patch : patches) {
      readings.add(patch.toMessage(patch.counted(), factor).setRow(readings.size() + 1).build());
    }
    return readings;
  }

  /** Correcting for a jump as if it were a drift leaves a false step, which could hide a flaw. */
  boolean mayHaveJumped() {
    return moved() > MAY_HAVE_JUMPED;
  }

  boolean isTooUnsteady() {
    return moved() > TOO_UNSTEADY;
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!reader.isManual()) {
      double drift = new WhiteDrift(whites).total();
      notes.add(
          Text.format(
                  "White moved by %+.1f%% meanwhile, and the readings are corrected for that.",
                  Math.round(1000 * drift) / 10.0)
              + (Math.abs(drift) > UNSTEADY
                  ? " THE DISPLAY WAS NOT STEADY: let it warm up, and measure again."
                  : ""));
    }
    List<String> dark =
        patches.stream().filter(patch -> patch.luminance() == 0).map(MeasuredPatch::label).toList();
    if (!dark.isEmpty()) {
      notes.add(
          "Too dark for the meter to measure, and recorded as zero: "
              + String.join("; ", dark)
              + ".");
    }
    return notes;
  }

  private double moved() {
    return reader.isManual() ? 0 : Math.abs(new WhiteDrift(whites).total());
  }
}
