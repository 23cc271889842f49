package org.isolume.services.compliance.check;

import static org.isolume.core.readings.Alternative.HIGH_REFLECTION;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.colorqa.ColorAccuracy;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.Repeats;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.LostSteps;
import org.isolume.v1.AlternativeMeaning;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Policy;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;
import org.jspecify.annotations.Nullable;

/** What withholds or qualifies a PASS although every measured limit is met. A FAIL stands. */
final class Reservations {
  private static final int MAX_ALTERNATIVES = 64;
  private static final double SAME_END = 0.01;

  private Reservations() {}

  /** Weighs the repeats, room light of an unknown amount, unknown words and lost steps. */
  static void apply(Measurements measurements, GrayAssessment gray, CheckResponse.Builder reply) {
    weighRepeats(measurements, reply);
    weighIlluminance(measurements, reply);
    weighAlternatives(measurements, gray, reply);
    List<LostSteps> lost = LostSteps.in(gray.grays());
    if (!lost.isEmpty()) {
      String words = LostSteps.describe(lost);
      if (reply.getVerdict() == Verdict.PASS) {
        reply.setMarginal(true).setSummary("MARGINAL: " + words + " " + reply.getSummary());
      } else {
        reply.addNotes(words);
      }
    }
  }

  /** Withholds a PASS while the file holds something that was not understood. */
  static void applyUnsettled(CheckResponse.Builder reply) {
    List<String> unsettled = reply.getMeasurements().getUnsettledList();
    if (!unsettled.isEmpty()) {
      withhold(String.join(" ", unsettled), reply);
    }
  }

  static void withhold(String reason, CheckResponse.Builder reply) {
    if (reply.getVerdict() == Verdict.PASS) {
      reply
          .setVerdict(Verdict.INCOMPLETE)
          .setMarginal(false)
          .setSummary("No verdict, though what was read is within the limits. " + reason);
    } else {
      List<String> notes = new ArrayList<>(reply.getNotesList());
      reply.clearNotes().addNotes(reason).addAllNotes(notes);
    }
  }

  /**
   * Repeats that are labelled, or come from a run, may differ by noise, and their mean is the
   * better estimate. Any others may be two displays or two occasions.
   */
  private static void weighRepeats(Measurements measurements, CheckResponse.Builder reply) {
    boolean unlabelled = reply.getMeasurements().getUnlabelledRepeats();
    if (reply.getVerdict() != Verdict.PASS || !(unlabelled || Repeats.areUnsteady(measurements))) {
      return;
    }
    List<Measurements> series = Repeats.series(measurements);
    for (int i = 0; i < series.size(); i++) {
      String failed = failures(reply.getPolicy(), series.get(i));
      if (!failed.isEmpty()) {
        withhold(
            "The mean of repeated readings passes, but repeat "
                + (i + 1)
                + " alone fails on "
                + failed
                + (unlabelled
                    ? ". Add a column that names the display, the date or the repeat, or say whose each reading is in the form, with 'isolume open'."
                    : ", and the repeats differ by more than noise. Measure again."),
            reply);
        return;
      }
    }
  }

  private static void weighIlluminance(Measurements measurements, CheckResponse.Builder reply) {
    MeasurementSet set = reply.getMeasurements();
    if (!set.hasStatedLux() || set.hasAmbient()) {
      return;
    }
    String stated =
        "The file gives the room light as "
            + Text.number(set.getStatedLux())
            + " lux, but not the screen's reflection";
    RoomLight most = RoomLight.ofIlluminance(set.getStatedLux(), HIGH_REFLECTION);
    // Telescopic readings hold the room light, so only its share of their black is open.
    if (measurements.geometry() == Geometry.TELESCOPIC) {
      reply.addNotes(stated + ", so the ambient ratio is not known. Give --reflection.");
      return;
    }
    String failed = failures(reply.getPolicy(), measurements.withRoomLight(most));
    if (failed.isEmpty() || reply.getVerdict() != Verdict.PASS) {
      reply.addNotes(stated + ", so it was not added. Give --reflection or --ambient.");
    } else {
      withhold(
          stated
              + ". At "
              + HIGH_REFLECTION
              + " cd/m² per lux the display would fail on "
              + failed
              + ". Give --reflection or --ambient.",
          reply);
    }
  }

  /** Makes unsettled each other meaning of the file under which a display would fail. */
  private static void weighAlternatives(
      Measurements read, GrayAssessment gray, CheckResponse.Builder reply) {
    if (reply.getVerdict() != Verdict.PASS) {
      return;
    }
    List<AlternativeMeaning> alternatives = reply.getMeasurements().getAlternativesList();
    if (alternatives.size() > MAX_ALTERNATIVES) {
      reply
          .getMeasurementsBuilder()
          .addUnsettled("Too many columns were not understood. Name them with --columns.");
      return;
    }
    for (AlternativeMeaning each : alternatives) {
      Measurements other = understoodAs(each, read, gray);
      String failed = other == null ? "" : failures(reply.getPolicy(), other);
      if (!failed.isEmpty()) {
        reply
            .getMeasurementsBuilder()
            .addUnsettled(
                each.getText()
                    + (each.getText().endsWith("?") ? "" : ".")
                    + " It would then fail on "
                    + failed
                    + ". "
                    + each.getRemedy());
      }
    }
  }

  /** The readings under another meaning, or null if the numbers rule it out. */
  private static @Nullable Measurements understoodAs(
      AlternativeMeaning meaning, Measurements read, GrayAssessment gray) {
    RoomLight light = read.roomLight();
    boolean contact = read.geometry() == Geometry.CONTACT;
    double added = light != null && contact ? light.reflectedLuminance() : 0;
    double black = gray.grays().black().seenLuminance();
    // Readings that hold the room light cannot be darker than it is.
    return switch (meaning.getMeaningCase()) {
      case REFLECTED_LUMINANCE ->
          (light == null || meaning.getReflectedLuminance() > light.reflectedLuminance())
                  && (contact || meaning.getReflectedLuminance() <= black)
              ? read.withRoomLight(
                  new RoomLight(
                      meaning.getReflectedLuminance(),
                      light == null ? null : light.reflectionCoefficient()))
              : null;
      case INCLUDES_ROOM_LIGHT ->
          added > 0 && added <= black - added
              ? with(read, read.readings(), Geometry.TELESCOPIC)
              : null;
      case OTHER_DISPLAY -> otherDisplay(meaning.getOtherDisplay(), read, gray);
      case MEANING_NOT_SET -> null;
    };
  }

  /** Null for a column between the ends of this display as they are seen, which is its target. */
  private static @Nullable Measurements otherDisplay(
      AlternativeMeaning.OtherDisplay ends, Measurements read, GrayAssessment gray) {
    if (Math.abs(ends.getBlack() / gray.grays().black().seenLuminance() - 1) < SAME_END
        && Math.abs(ends.getWhite() / gray.grays().top().seenLuminance() - 1) < SAME_END) {
      return null;
    }
    if (!(ends.getBlack() >= 0 && ends.getWhite() > Math.max(1, ends.getBlack()))) {
      return null;
    }
    GsdfRange range =
        GsdfRange.between(
            Math.max(ends.getBlack(), Gsdf.MIN_LUMINANCE),
            Math.min(ends.getWhite(), Gsdf.MAX_LUMINANCE));
    return with(
        read,
        IntStream.range(0, 18)
            .mapToObj(
                i -> new Reading(Rgb.gray(i / 17.0), range.luminanceAt(i / 17.0), null, i + 1))
            .toList(),
        read.geometry());
  }

  private static Measurements with(Measurements read, List<Reading> readings, Geometry geometry) {
    return new Measurements(
        read.source(), readings, geometry, read.roomLight(), read.measuredThrough(), List.of());
  }

  /** The names of the gray tests that these readings fail, or empty. */
  private static String failures(Policy policy, Measurements readings) {
    try {
      List<TestResult> failed =
          Judgement.of(policy, GrayAssessment.ofRampOrEnds(readings), null, readings.roomLight())
              .withAccuracy(
                  ColorAccuracyTests.areIn(policy) ? ColorAccuracy.measured(readings) : null)
              .tests()
              .stream()
              .filter(test -> test.getStatus() == TestStatus.FAILED)
              .toList();
      return Judgement.names(failed);
    } catch (BadInputException e) {
      return "the order of its grays";
    }
  }
}
