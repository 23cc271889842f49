package org.isolume.services.compliance.check;

import io.grpc.stub.StreamObserver;
import org.isolume.core.BadInputException;
import org.isolume.core.Software;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.GrayTracking;
import org.isolume.core.qa.Uniformity;
import org.isolume.services.common.Calls;
import org.isolume.services.common.Conditions;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.common.OutputFiles;
import org.isolume.services.common.StoredMeter;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.ListPoliciesRequest;
import org.isolume.v1.ListPoliciesResponse;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Policy;
import org.isolume.v1.ReadMeasurementsRequest;
import org.isolume.v1.ReadMeasurementsResponse;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.Trust;

/** The Compliance gRPC service, which evaluates readings against a policy. Stateless. */
public final class ComplianceService extends ComplianceGrpc.ComplianceImplBase {
  @Override
  public void check(CheckRequest request, StreamObserver<CheckResponse> observer) {
    Calls.unary(observer, () -> judge(request.hasMeter() ? withItsMeter(request) : request));
  }

  @Override
  public void listPolicies(
      ListPoliciesRequest request, StreamObserver<ListPoliciesResponse> observer) {
    Calls.unary(
        observer,
        () -> ListPoliciesResponse.newBuilder().addAllPolicies(Policies.BUILT_IN).build());
  }

  @Override
  public void readMeasurements(
      ReadMeasurementsRequest request, StreamObserver<ReadMeasurementsResponse> observer) {
    Calls.unary(
        observer,
        () ->
            ReadMeasurementsResponse.newBuilder()
                .setMeasurements(
                    MeasurementMessages.toMessage(
                        MeasurementMessages.read(request.getInput()), request.getInput()))
                .build());
  }

  private static CheckRequest withItsMeter(CheckRequest request) {
    MeasurementSet readings =
        MeasurementMessages.toMessage(
            MeasurementMessages.read(request.getInput()), request.getInput());
    return request.toBuilder()
        .setInput(
            ReadingsInput.newBuilder()
                .setMeasurements(readings.toBuilder().mergeMeter(request.getMeter())))
        .build();
  }

  private static CheckResponse judge(CheckRequest request) {
    if (request.getTarget() == CalibrationTarget.CALIBRATION_TARGET_SRGB
        || request.getTarget() == CalibrationTarget.UNRECOGNIZED) {
      throw new BadInputException("A display can be judged against the GSDF or the CSDF only.");
    }
    Policy policy = Policies.chosenBy(request);
    Measurements measurements = MeasurementMessages.read(request.getInput());
    Uniformity uniformity = UniformityTests.read(request.getInput());
    if (uniformity != null && measurements.readings().isEmpty()) {
      return UniformityTests.judgeAlone(request, policy, measurements, uniformity);
    }
    GrayAssessment gray = GrayAssessment.of(measurements);
    ColorSweeps sweeps = ColorSweeps.measured(measurements);
    boolean csdf = request.getTarget() == CalibrationTarget.CALIBRATION_TARGET_CSDF;
    if (csdf || sweeps != null) {
      policy = Policies.withColorLimit(policy, csdf);
    }
    Judgement judgement =
        Judgement.of(policy, gray, sweeps, measurements.roomLight()).with(uniformity);
    CheckResponse.Builder reply =
        CheckResponse.newBuilder()
            .setVerdict(judgement.verdict())
            .setSummary(judgement.summary())
            .addAllTests(judgement.tests())
            .setLuminanceResponse(luminanceResponse(gray))
            .addAllNotes(Conditions.notes(measurements, StoredMeter.identity(request.getInput())))
            .addAllNotes(gray.notes())
            .addAllNotes(policy.getNotesList())
            .setPolicy(policy)
            .setTarget(
                csdf
                    ? CalibrationTarget.CALIBRATION_TARGET_CSDF
                    : CalibrationTarget.CALIBRATION_TARGET_GSDF)
            .setSoftwareVersion(Software.version())
            .setMeasurements(MeasurementMessages.toMessage(measurements, request.getInput()));
    long unchecked =
        policy.getLimitsList().stream().filter(limit -> limit.getTrust() != Trust.CHECKED).count();
    if (unchecked > 0) {
      long recalled =
          policy.getLimitsList().stream()
              .filter(limit -> limit.getTrust() == Trust.RECALLED)
              .count();
      reply.addNotes(
          unchecked
              + " of this policy's "
              + policy.getLimitsCount()
              + " limits were not checked against the standard's text ("
              + (unchecked - recalled)
              + " second-hand, "
              + recalled
              + " recalled), so this is no statement of conformance to it.");
    }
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
    LightLimits.describe(policy, gray, measurements, csdf, reply);
    if (uniformity != null) {
      UniformityTests.describe(uniformity, reply);
    }
    Marginality.describe(measurements, gray, uniformity, reply);
    CheckResponse result = reply.build();
    return reply
        .addAllReports(
            OutputFiles.reports(
                "report",
                request.getReportFormatsList(),
                () ->
                    CheckReport.of(
                        result, gray, sweeps, uniformity, measurements, request.getDisplayName())))
        .build();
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
    GrayResponse tg18 = gray.responses().get(18);
    if (tg18 != null) {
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
