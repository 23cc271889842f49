package org.isolume.daemon.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.PatchReading;

/** A series of patches that are read against one white, and corrected for its drift. */
final class Series {
  private static final int PATCHES_BETWEEN_WHITES = 20;
  private static final double MAY_HAVE_JUMPED = 0.02;
  private static final double WORTH_CONFIRMING = 0.012;
  private static final double NEGLIGIBLE_JUMP = 0.003;
  private static final double UNSTEADY = 0.05;
  private static final double TOO_UNSTEADY = 0.07;
  private static final double FIRST_JUDGED_GRAY = 14.5 / 255;

  private final PatchReader reader;
  private final List<MeasuredPatch> patches = new ArrayList<>();
  private final List<MeasuredPatch.Sample> whites = new ArrayList<>();
  private final List<Double> whiteVisits = new ArrayList<>();
  private final Map<Rgb, Double> corrections = new HashMap<>();
  private final List<String> remarks = new ArrayList<>();
  private MeasuredPatch white;

  /** Takes a white that has just been read. */
  Series(PatchReader reader, MeasuredPatch white) {
    this.reader = reader;
    this.white = white;
    whites.addAll(white.counted());
    whiteVisits.add(white.luminance());
  }

  /**
   * Reads patches, brightest first so that each step is small, and then the doubtful ones again.
   *
   * @param withWhites whether to go back to white on the way, which the loaded table must allow
   */
  void read(String phase, List<MeasuredPatch> added, boolean withWhites) {
    readInOrder(phase, added, withWhites, patch -> readAlone(phase, patch));
    readSuspects(phase, added, withWhites ? List.of(white) : List.of());
  }

  /** The readings of grays, darkest first. */
  List<PatchReading> grays() {
    return readings().stream()
        .filter(each -> VideoLuts.rgb(each.getDrive()).isGray())
        .sorted(Comparator.comparingDouble(each -> each.getDrive().getGreen()))
        .toList();
  }

  /** Reads more grays, which are checked against these of the series, and not against white. */
  void readBetween(String phase, List<MeasuredPatch> added, List<MeasuredPatch> neighbors) {
    readInOrder(phase, added, false, patch -> readAlone(phase, patch));
    readSuspects(phase, added, neighbors);
  }

  /**
   * Reads what a first table is built from. Where that is grays and primaries alone, it leaves out
   * the repeats that other patches make needless.
   *
   * @param added with a black that has been read, unless by hand
   */
  void readForTable(String phase, List<MeasuredPatch> added) {
    if (reader.isManual() && !white.hasColor()) {
      // Colours that are typed without x and y would add nothing to a table.
      read(phase, added.stream().filter(patch -> patch.input().isGray()).toList(), true);
      return;
    }
    if (reader.isManual() || !Primaries.areTheOnlyColors(added)) {
      read(phase, added, true);
      return;
    }
    MeasuredPatch black =
        added.stream().filter(patch -> patch.input().equals(Rgb.BLACK)).findFirst().orElseThrow();
    readInOrder(
        phase,
        added,
        true,
        patch -> {
          if (patch.input().isGray() && patch.input().green() < FIRST_JUDGED_GRAY) {
            reader.readBesideBlack(phase, patch, black);
          } else {
            reader.read(phase, patch, 1);
          }
        });
    if (!Primaries.addUpTo(white, added)) {
      added.stream()
          .filter(patch -> !patch.input().isGray())
          .forEach(patch -> reader.read(phase, patch, 2));
    }
    readSuspects(phase, added, List.of(white));
  }

  private void readInOrder(
      String phase,
      List<MeasuredPatch> added,
      boolean withWhites,
      Consumer<MeasuredPatch> reading) {
    List<MeasuredPatch> order = brightestFirst(added);
    if (reader.isManual()) {
      TypedReadings.read(reader, phase, order, white, withWhites && patches.isEmpty());
      return;
    }
    int stretch = order.size() / (1 + order.size() / PATCHES_BETWEEN_WHITES) + 1;
    for (int done = 0; done < order.size(); done++) {
      reader.report(phase, done, order.size());
      if (withWhites && done > 0 && done % stretch == 0) {
        returnToWhite(phase);
      }
      reading.accept(order.get(done));
    }
  }

  private static List<MeasuredPatch> brightestFirst(List<MeasuredPatch> added) {
    return added.stream()
        .sorted(Comparator.comparingDouble(patch -> -Arrays.stream(patch.input().toArray()).sum()))
        .toList();
  }

  private void readAlone(String phase, MeasuredPatch patch) {
    // A colour has no neighbours to check it against.
    reader.read(phase, patch, patch.input().isGray() ? 1 : 2);
  }

  /** Reads the doubtful patches again, and then adds all to the series. */
  private void readSuspects(
      String phase, List<MeasuredPatch> added, List<MeasuredPatch> neighbors) {
    List<MeasuredPatch> order = brightestFirst(added);
    List<MeasuredPatch> grays =
        new ArrayList<>(added.stream().filter(patch -> patch.input().isGray()).toList());
    grays.addAll(neighbors);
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

  /** Adds the grays between black and white that were read through a table, under their drives. */
  void addThrough(VideoLut table, Series proof) {
    proof.patches.stream()
        .filter(patch -> patch.input().isGray() && !patch.input().equals(Rgb.BLACK))
        .forEach(patch -> patches.add(patch.filedUnder(table.apply(patch.input()))));
  }

  /** Has each typed colour typed again, until two entries agree. */
  void confirmColors(String phase) {
    List<MeasuredPatch> typed =
        Stream.concat(Stream.of(white), patches.stream()).filter(MeasuredPatch::hasColor).toList();
    for (int done = 0; done < typed.size(); done++) {
      reader.report(phase, done, typed.size());
      reader.read(phase, typed.get(done), 2);
    }
    if (!typed.isEmpty()) {
      reader.report(phase, typed.size(), typed.size());
      note("Each colour was typed until two entries agreed.");
    }
  }

  /** Reads grays that their neighbours cannot vouch for, so many times each, last first. */
  void readIrregular(String phase, List<MeasuredPatch> added, int times) {
    for (int done = 0; done < added.size(); done++) {
      reader.report(phase, done, added.size());
      if (done > 0 && done % PATCHES_BETWEEN_WHITES == 0) {
        returnToWhite(phase);
      }
      reader.read(phase, added.get(added.size() - 1 - done), times);
    }
    patches.addAll(added);
    reader.report(phase, added.size(), added.size());
  }

  void returnToWhite(String phase) {
    if (reader.isManual()) {
      return;
    }
    double before = whiteVisits.get(whiteVisits.size() - 1);
    MeasuredPatch now = white.withoutReadings();
    reader.read(phase, now, 1);
    if (Math.abs(now.luminance() / before - 1) > WORTH_CONFIRMING) {
      reader.read(phase, now, 2);
    }
    requireSameScreen("White", before, now.luminance());
    white = now;
    whites.addAll(now.counted());
    whiteVisits.add(now.luminance());
  }

  /** Returns a copy of white as it was last read, for another series to begin with. */
  MeasuredPatch lastWhite() {
    MeasuredPatch copy = white.withoutReadings();
    white.counted().forEach(copy::add);
    return copy;
  }

  /** Returns a new luminance of one of the patches, or of white, which is not added to it. */
  double readAfresh(String phase, Rgb input) {
    MeasuredPatch earlier =
        patches.stream().filter(patch -> patch.input().equals(input)).findFirst().orElse(white);
    MeasuredPatch now = earlier.withoutReadings();
    reader.read(phase, now, 1);
    if (!MeasuredPatch.agree(now.luminance(), earlier.luminance())) {
      reader.read(phase, now, 2);
    }
    requireSameScreen("The patch " + now.label(), earlier.luminance(), now.luminance());
    return now.luminance();
  }

  /** Multiplies a patch's luminance by what reading it again has shown. */
  void correct(Rgb input, double factor) {
    corrections.put(input, factor);
  }

  void note(String remark) {
    remarks.add(remark);
  }

  /** White first, and each as it would have read at the end. */
  List<PatchReading> readings() {
    boolean manual = reader.isManual();
    DoubleUnaryOperator factor = manual ? moment -> 1 : new WhiteDrift(whites)::factorAt;
    List<PatchReading> readings = new ArrayList<>();
    readings.add(white.toMessage(manual ? white.counted() : whites, factor).setRow(1).build());
    for (MeasuredPatch patch : patches) {
      double correction = corrections.getOrDefault(patch.input(), 1.0);
      readings.add(
          patch
              .toMessage(patch.counted(), moment -> correction * factor.applyAsDouble(moment))
              .setRow(readings.size() + 1)
              .build());
    }
    return readings;
  }

  /**
   * Correcting for a jump as if it were a drift leaves a false step, which could hide a flaw. The
   * steps between grays are read again one by one. Colours are not, so with them any movement
   * counts that stands out from the meter's noise.
   */
  boolean mayHaveJumped() {
    return moved() > MAY_HAVE_JUMPED
        || (hasColors() && largestJump() > Math.max(NEGLIGIBLE_JUMP, 4 * reader.noise()));
  }

  boolean hasColors() {
    return patches.stream().anyMatch(patch -> !patch.input().isGray());
  }

  /** The largest change from one visit to white to the next, as a share of it. */
  double largestJump() {
    return IntStream.range(1, whiteVisits.size())
        .mapToDouble(i -> Math.abs(Math.log(whiteVisits.get(i) / whiteVisits.get(i - 1))))
        .max()
        .orElse(0);
  }

  boolean isTooUnsteady() {
    return moved() > TOO_UNSTEADY;
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>(remarks);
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

  private static void requireSameScreen(String patch, double before, double now) {
    if (Math.abs(now - before) > 0.25 * Math.max(before, 1)) {
      throw new MeterException(
          patch
              + " went from "
              + Text.number(before)
              + " to "
              + Text.number(now)
              + " cd/m² during the run. Did the meter move, or the screen dim or blank?");
    }
  }

  private double moved() {
    return reader.isManual() ? 0 : Math.abs(new WhiteDrift(whites).total());
  }
}
