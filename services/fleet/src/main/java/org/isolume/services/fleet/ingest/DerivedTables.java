package org.isolume.services.fleet.ingest;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import org.isolume.services.fleet.history.EvaluatedRun;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DerivedTable;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutStatus;

/** Judges the readings that a daemon predicts for a rebuilt table, as those of a run are judged. */
final class DerivedTables {
  private DerivedTables() {}

  /** Returns the status with central QA's own verdict and range of light, if it has readings. */
  static VideoLutStatus judged(ComplianceClient compliance, VideoLutStatus lut, UsePolicy policy) {
    if (!lut.getDerived().hasReadings()) {
      return unjudged(lut);
    }
    CheckRequest.Builder readings = CheckRequest.newBuilder();
    readings.getInputBuilder().setMeasurements(lut.getDerived().getReadings());
    DerivedTable.Builder table =
        lut.getDerived().toBuilder()
            .setJudgedCentrally(true)
            .setPolicyId(policy.getPolicy().getId())
            .setPolicyVersion(policy.getPolicy().getVersion())
            .clearResultHash()
            .clearRoomLight();
    try {
      CheckResponse result =
          EvaluatedRun.of(compliance, readings, policy, CalibrationTarget.CALIBRATION_TARGET_GSDF)
              .result();
      if (result.hasRoomLight()) {
        table.setRoomLight(result.getRoomLight());
      }
      table.setPredicted(result.getVerdict());
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() != Status.Code.INVALID_ARGUMENT) {
        throw e;
      }
      // Refusing the event would leave the earlier table on record.
      table.setPredicted(Verdict.INCOMPLETE);
    }
    return lut.toBuilder().setDerived(table).build();
  }

  /** Returns the status as the daemon's word alone. */
  static VideoLutStatus unjudged(VideoLutStatus lut) {
    return lut.hasDerived()
        ? lut.toBuilder()
            .setDerived(
                lut.getDerived().toBuilder()
                    .clearJudgedCentrally()
                    .clearResultHash()
                    .clearReadings())
            .build()
        : lut;
  }

  /** Leaves out the detail and all that judging changes, so that two reports can be compared. */
  static VideoLutStatus identity(VideoLutStatus lut) {
    VideoLutStatus.Builder kept = lut.toBuilder().clearDetail();
    if (lut.hasDerived()) {
      kept.setDerived(
          DerivedTable.newBuilder()
              .setId(lut.getDerived().getId())
              .setTestRunId(lut.getDerived().getTestRunId()));
    }
    return kept.build();
  }
}
