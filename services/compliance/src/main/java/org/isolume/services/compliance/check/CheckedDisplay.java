package org.isolume.services.compliance.check;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Software;
import org.isolume.core.Text;
import org.isolume.core.colorqa.ColorAccuracy;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.GrayTracking;
import org.isolume.core.qa.Uniformity;
import org.isolume.core.report.Report;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.services.common.Conditions;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.EarlierReadings;
import org.isolume.v1.FileDisplay;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Policy;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * One display's verdict, and the figures behind it.
 *
 * @param reply without reports
 * @param gray null without a ramp: for uniformity or black and white alone, and for readings that
 *     were refused
 */
public record CheckedDisplay(
    CheckResponse reply,
    Measurements measurements,
    @Nullable GrayAssessment gray,
    @Nullable ColorSweeps sweeps,
    @Nullable Uniformity uniformity) {
  /**
   * Judges a display by the request's policy, target and meter. The request's input is not used.
   * Readings that are refused give INCOMPLETE, with the cause as the summary.
   *
   * @throws BadInputException for a bad policy or target
   */
  public static CheckedDisplay of(CheckRequest request, FileDisplay display) {
    Policy policy = policy(request);
    try {
      return orRefusal(request, display);
    } catch (BadInputException e) {
      MeasurementSet set = display.getMeasurements();
      return new CheckedDisplay(
          CheckResponse.newBuilder()
              .setName(display.getName())
              .setVerdict(Verdict.INCOMPLETE)
              .setSummary(e.getMessage())
              .addAllTests(Judgement.unmeasured(policy).tests())
              .addAllNotes(set.getNotesList())
              .setPolicy(policy)
              .setSoftwareVersion(Software.version())
              .setMeasurements(set)
              .build(),
          Measurements.contact(set.getSource(), List.of()),
          null,
          null,
          null);
    }
  }

  /** As {@link #of}, but readings that are refused throw {@link BadInputException}. */
  static CheckedDisplay orRefusal(CheckRequest request, FileDisplay display) {
    Policy policy = policy(request);
    if (!display.getProblem().isEmpty()) {
      throw new BadInputException(display.getProblem());
    }
    MeasurementSet set =
        request.hasMeter()
            ? display.getMeasurements().toBuilder().mergeMeter(request.getMeter()).build()
            : display.getMeasurements();
    ReadingsInput input = ReadingsInput.newBuilder().setMeasurements(set).build();
    Measurements measurements = MeasurementMessages.readEvenIfUnsettled(input);
    Uniformity uniformity = UniformityTests.read(input);
    boolean uniformityAlone = uniformity != null && measurements.readings().isEmpty();
    GrayAssessment figures = uniformityAlone ? null : GrayAssessment.ofRampOrEnds(measurements);
    GrayAssessment gray = figures == null || figures.isEndsAlone() ? null : figures;
    ColorSweeps sweeps = gray == null ? null : ColorSweeps.measured(measurements);
    boolean csdf = request.getTarget() == CalibrationTarget.CALIBRATION_TARGET_CSDF;
    if (figures != null && (csdf || sweeps != null)) {
      policy = Policies.withColorLimit(policy, csdf);
    }
    boolean inColor = ColorAccuracyTests.areIn(policy);
    ColorAccuracy accuracy = inColor ? ColorAccuracy.measured(measurements) : null;
    Judgement judgement =
        (figures == null
                ? Judgement.unmeasured(policy)
                : Judgement.of(policy, figures, sweeps, measurements.roomLight()))
            .with(uniformity)
            .withAccuracy(accuracy)
            .with(set, figures);
    CheckResponse.Builder reply =
        CheckResponse.newBuilder()
            .setName(display.getName())
            .setVerdict(judgement.verdict())
            .setSummary(
                judgement.summary(FailingSteps.describe(judgement.tests(), gray, uniformity)))
            .addAllTests(judgement.tests())
            .addAllNotes(Conditions.notes(measurements, set.getMeter()))
            .addAllNotes(figures == null ? List.of() : figures.notes())
            .addAllNotes(policy.getNotesList())
            .addAllNotes(Citations.trustNote(policy))
            .setPolicy(policy)
            .setSoftwareVersion(Software.version())
            .setMeasurements(set);
    if (figures != null) {
      reply
          .setLuminanceResponse(luminanceResponse(figures))
          .setTarget(
              csdf
                  ? CalibrationTarget.CALIBRATION_TARGET_CSDF
                  : ColorAccuracyTests.areBindingIn(policy)
                      ? CalibrationTarget.CALIBRATION_TARGET_SRGB
                      : CalibrationTarget.CALIBRATION_TARGET_GSDF);
      describeColor(figures, sweeps, csdf, reply);
      Reservations.apply(measurements, figures, reply);
    }
    if (inColor && !uniformityAlone) {
      ColorAccuracyTests.describe(accuracy, measurements, reply);
    }
    set.getEarlierList().forEach(earlier -> addEarlier(earlier, reply));
    Reservations.applyUnsettled(reply);
    if (gray != null) {
      LightLimits.describe(policy, gray, measurements, csdf, reply);
    }
    if (uniformity != null) {
      UniformityTests.describe(uniformity, reply);
    }
    Marginality.describe(measurements, gray, uniformity, reply);
    VisualFindings.judge(reply);
    reply.addAllAdvice(NextSteps.of(reply));
    UnjudgedTests.describe(reply);
    return new CheckedDisplay(reply.build(), measurements, gray, sweeps, uniformity);
  }

  /** The report, under this name or, if it is empty, the file's. */
  public Report report(String name) {
    return CheckReport.of(this, name);
  }

  private static Policy policy(CheckRequest request) {
    if (request.getTarget() == CalibrationTarget.UNRECOGNIZED) {
      throw new BadInputException(
          "A display can be judged against the GSDF, the CSDF or sRGB only.");
    }
    Policy policy = Policies.chosenBy(request);
    return request.getTarget() == CalibrationTarget.CALIBRATION_TARGET_SRGB
        ? ColorAccuracyTests.addedTo(policy)
        : policy;
  }

  private static void addEarlier(EarlierReadings earlier, CheckResponse.Builder reply) {
    try {
      Measurements read =
          MeasurementMessages.readEvenIfUnsettled(
              ReadingsInput.newBuilder().setMeasurements(earlier.getMeasurements()).build());
      LuminanceResponse figures = luminanceResponse(GrayAssessment.ofRampOrEnds(read));
      reply
          .addEarlierBuilder()
          .setName(earlier.getName())
          .setBaseline(earlier.getBaseline())
          .setDate(earlier.getMeasurements().getDetails().getDate())
          .setLuminanceResponse(figures);
    } catch (BadInputException e) {
      reply.addNotes(
          "The readings of " + Text.quote(earlier.getName()) + " give no figures to compare with.");
    }
  }

  private static void describeColor(
      GrayAssessment gray,
      @Nullable ColorSweeps sweeps,
      boolean csdf,
      CheckResponse.Builder reply) {
    GrayTracking tracking = gray.tracking();
    if (tracking != null) {
      reply.setGrayTracking(MeasurementMessages.toMessage(tracking));
    }
    if (sweeps != null) {
      reply.getColorResponseBuilder().setMaxDeviationPercent(100 * sweeps.maxDeviation());
      for (ColorSweeps.Sweep sweep : ColorSweeps.Sweep.values()) {
        reply
            .getColorResponseBuilder()
            .putSweepDeviationPercent(sweep.label(), 100 * sweeps.maxDeviation(sweep));
      }
      if (!csdf) {
        reply.addNotes(
            "Colour sweeps were measured. --target csdf makes White Paper 44's limit on them count in the verdict.");
      }
    } else if (csdf) {
      reply.addNotes(
          "The CSDF's test needs gray, red, green, blue, cyan, magenta and yellow, each read in colour at the 18 levels.");
    }
  }

  private static void addSteps(
      GrayResponse tg18, double[] seen, LuminanceResponse.Builder response) {
    for (GrayResponse.Step step : tg18.steps()) {
      double jndsPerLevel = (1 + step.jndStepError()) * response.getMeanJndsPerLevel();
      int index = response.getStepsCount();
      response
          .addStepsBuilder()
          .setFromLevel(15 * index)
          .setToLevel(15 * (index + 1))
          .setToLuminance(seen[index + 1])
          .setJndsPerLevel(jndsPerLevel)
          .setContrastErrorPercent(100 * step.contrastError())
          .setJndStepErrorPercent(100 * step.jndStepError());
    }
  }

  private static LuminanceResponse luminanceResponse(GrayAssessment gray) {
    LuminanceResponse.Builder response =
        LuminanceResponse.newBuilder()
            .setMinLuminance(gray.grays().black().seenLuminance())
            .setMaxLuminance(gray.grays().top().seenLuminance())
            .setLuminanceRatio(gray.luminanceRatio())
            .setInterpolated(gray.interpolated());
    Double ambientRatio = gray.ambientRatio();
    if (ambientRatio != null && Double.isFinite(ambientRatio)) {
      response.setAmbientRatio(ambientRatio);
    }
    GsdfRange range = GsdfRange.between(response.getMinLuminance(), response.getMaxLuminance());
    response.setTotalJnds(range.jndCount()).setMeanJndsPerLevel(range.jndCount() / 255);
    GrayResponse tg18 = gray.responses().get(18);
    if (tg18 != null) {
      addSteps(tg18, gray.tg18Luminances(), response);
      response
          .setMaxContrastErrorPercent(100 * tg18.maxContrastError())
          .setMaxJndStepErrorPercent(100 * tg18.maxJndStepError());
    }
    gray.responses()
        .values()
        .forEach(each -> response.addErrors(MeasurementMessages.toMessage(each)));
    return response.build();
  }
}
