package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.colorqa.ColorAccuracy;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Repeats;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.LostSteps;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Policy;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;

/** What withholds or qualifies a PASS although every measured limit is met. A FAIL stands. */
final class Reservations {
  /** The top of the usual range of diffuse reflection coefficients, in cd/m² per lux. */
  private static final double HIGH_REFLECTION = 0.02;

  private Reservations() {}

  /** Weighs the repeats, room light of an unknown amount and lost steps. */
  static void apply(Measurements measurements, GrayAssessment gray, CheckResponse.Builder reply) {
    weighRepeats(measurements, reply);
    weighIlluminance(measurements, reply);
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
                    ? ". Add a column that names the display, the date or the repeat, or leave some out with --ignore."
                    : ", and the repeats differ by more than noise. Measure again."),
            reply);
        return;
      }
    }
  }

  private static void weighIlluminance(Measurements measurements, CheckResponse.Builder reply) {
    MeasurementSet set = reply.getMeasurements();
    if (!set.hasStatedLux()) {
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
