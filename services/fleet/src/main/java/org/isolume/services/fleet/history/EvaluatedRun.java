package org.isolume.services.fleet.history;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.evidence.FileCopies;
import org.isolume.services.fleet.evidence.JudgedTest;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.inventory.Meters;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetRun;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Metric;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.Verdict;

/** Readings with the Compliance service's verdict under one version of a use's policy. */
public record EvaluatedRun(CheckResponse result, UsePolicy policy, CalibrationTarget target) {
  private static final Set<Metric> UNIFORMITY =
      Set.of(Metric.LUMINANCE_UNIFORMITY, Metric.COLOR_UNIFORMITY);

  /**
   * Evaluates readings: against the CSDF for a display that is calibrated to it, and otherwise
   * against the GSDF.
   */
  public static EvaluatedRun of(
      ComplianceClient compliance,
      CheckRequest.Builder readings,
      UsePolicy policy,
      CalibrationTarget calibratedTo) {
    CalibrationTarget target =
        calibratedTo == CalibrationTarget.CALIBRATION_TARGET_CSDF
            ? calibratedTo
            : CalibrationTarget.CALIBRATION_TARGET_GSDF;
    return new EvaluatedRun(
        compliance.check(readings.setPolicy(policy.getPolicy()).setTarget(target).build()),
        policy,
        target);
  }

  /** Judges the readings of an earlier result. */
  public static EvaluatedRun again(
      ComplianceClient compliance,
      CheckResponse earlier,
      UsePolicy policy,
      CalibrationTarget calibratedTo) {
    return of(
        compliance,
        CheckRequest.newBuilder()
            .setInput(ReadingsInput.newBuilder().setMeasurements(earlier.getMeasurements())),
        policy,
        calibratedTo);
  }

  /** Stores the result, and writes its verdict and figures into the run. */
  public FleetRun describe(Sql sql, FleetRun.Builder run) {
    MeasurementSet measurements = result.getMeasurements();
    boolean aborted = run.getStatus() == FleetRun.Status.ABORTED;
    // The readings that an aborted run lacks were filled in at their best, so they can prove no
    // pass.
    boolean unproven = aborted && result.getVerdict() == Verdict.PASS;
    run.setStatus(aborted ? FleetRun.Status.ABORTED : FleetRun.Status.FINISHED)
        .setGeometry(measurements.getGeometry())
        .setVerdict(unproven ? Verdict.INCOMPLETE : result.getVerdict())
        .setSummary(unproven ? "The run was aborted." : result.getSummary())
        .setUse(policy.getUse())
        .setUseVersion(policy.getVersion())
        .setPolicyId(result.getPolicy().getId())
        .setTarget(result.hasColorAccuracy() ? result.getTarget() : target)
        .setResultHash(Contents.put(sql, Contents.Kind.RESULT, result.toByteArray()))
        .clearRoomLight()
        .clearCautions();
    run.setReadingsHash(FileCopies.hashOf(measurements))
        .setPaired(measurements.getPartnersCount() > 0);
    if (measurements.hasStatedLux()) {
      run.setStatedLux(measurements.getStatedLux());
    }
    if (measurements.hasMeter()) {
      run.setMeter(measurements.getMeter());
    }
    if (measurements.hasAmbient()) {
      run.setAmbient(measurements.getAmbient());
    }
    if (result.hasRoomLight()) {
      run.setRoomLight(result.getRoomLight());
    }
    if (result.hasGrayTracking()) {
      run.setWhite(result.getGrayTracking().getWhite());
    }
    LuminanceResponse response = result.getLuminanceResponse();
    if (response.getMaxLuminance() > 0) {
      run.setMinLuminance(response.getMinLuminance())
          .setMaxLuminance(response.getMaxLuminance())
          .setLuminanceRatio(response.getLuminanceRatio());
    }
    if (response.hasMaxContrastErrorPercent()) {
      run.setContrastErrorPercent(response.getMaxContrastErrorPercent())
          .setJndStepErrorPercent(response.getMaxJndStepErrorPercent());
    }
    Optional<FleetMeter> meter = Meters.named(sql, run.getMeter());
    if (run.getVerdict() == Verdict.PASS) {
      run.addAllCautions(JudgedTest.cautions(result, policy));
      FleetRun described = run.build();
      meter
          .flatMap(known -> Meters.dueAt(known, described))
          .flatMap(due -> Meters.caution(described, due))
          .ifPresent(run::addCautions);
    }
    return run.build();
  }

  boolean failsUniformity() {
    return binding().anyMatch(test -> isUniformity(test) && test.getStatus() == TestStatus.FAILED);
  }

  /** Whether nothing in the readings' file was left in doubt. Otherwise they prove no pass. */
  boolean isSettled() {
    return result.getMeasurements().getUnsettledCount() == 0;
  }

  boolean hasUniformity() {
    return result.getUniformityCount() > 0;
  }

  /**
   * Whether it leaves the last luminance test standing: uniformity was measured and no response.
   */
  boolean isUniformityAlone() {
    return hasUniformity()
        && !result.getLuminanceResponse().hasMaxContrastErrorPercent()
        && !result.hasColorAccuracy()
        && binding()
            .noneMatch(test -> !isUniformity(test) && test.getStatus() == TestStatus.FAILED);
  }

  /** The run with the verdict of its uniformity tests alone. */
  FleetRun uniformityOf(FleetRun run) {
    List<TestResult> measured =
        binding().filter(test -> isUniformity(test) && test.hasValue()).toList();
    return run.toBuilder()
        .setVerdict(
            failsUniformity() ? Verdict.FAIL : isSettled() ? Verdict.PASS : Verdict.INCOMPLETE)
        .setSummary(
            measured.isEmpty()
                ? "The policy sets no limit on it."
                : measured.stream()
                    .map(test -> JudgedTest.figure(test) + ".")
                    .collect(Collectors.joining(" ")))
        .clearCautions()
        .build();
  }

  private Stream<TestResult> binding() {
    return result.getTestsList().stream().filter(test -> !test.getLimit().getAdvisory());
  }

  private static boolean isUniformity(TestResult test) {
    return UNIFORMITY.contains(test.getLimit().getMetric());
  }
}
