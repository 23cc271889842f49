package org.isolume.services.fleet.state;

import java.util.Optional;
import org.isolume.core.Text;
import org.isolume.rpc.internal.Cause;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.history.Runs;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DerivedTable;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;

/** Whether the video LUT holds the table that was tested, or one that was derived from it. */
final class LutRules {
  private LutRules() {}

  static void apply(Facts facts, StateDraft state) {
    HistoryRecord last = facts.lut().orElse(null);
    if (last == null) {
      state.notMeasured(Aspect.VIDEO_LUT);
      return;
    }
    state.details().setLut(last.getLut());
    if (!last.getLut().getDoubt().isEmpty()) {
      state.add(Code.NOT_WATCHED, Status.MARGINAL, last.getLut().getDoubt());
    }
    VideoLutState found = last.getLut().getState();
    String since = " since " + Times.minute(HistoryChain.time(last)) + ".";
    HistoryRecord test = facts.decidingRun().orElse(null);
    if (found == VideoLutState.VIDEO_LUT_STATE_CHANGED) {
      // A calibration that was put in use since has replaced whatever was found.
      if (facts.calibration().filter(made -> RecordOrder.isCertainlyAfter(made, last)).isEmpty()) {
        state.add(
            Code.LUT_CHANGED, Status.FAILED, "Its video LUT has not held its calibration" + since);
      }
    } else if (found != VideoLutState.VIDEO_LUT_STATE_LOADED
        && found != VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED) {
      state.add(
          Code.LUT_UNREADABLE,
          Status.UNKNOWN,
          ("Its video LUT could not be read back" + since + " " + last.getLut().getDetail())
              .strip());
    } else if (test != null
        && !RecordOrder.isCertainlyAfter(test, last)
        && facts.calibrationSince(test).isEmpty()
        && facts.configuration().changeSince(test).isEmpty()) {
      if (holdsWhatWasTested(facts, test, last.getLut())) {
        facts.tableUntestedBy(test).ifPresent(table -> judgePrediction(facts, state, test, table));
      } else {
        state.add(
            Code.LUT_CHANGED,
            Status.FAILED,
            Cause.CALIBRATION_NOT_TESTED,
            "Its video LUT has held another table than the one it was tested with" + since);
      }
    }
  }

  private static void judgePrediction(
      Facts facts, StateDraft state, HistoryRecord test, DerivedTable table) {
    Optional<DerivedTable> predicted = facts.asPredicted(table);
    String rebuilt =
        "Its table was rebuilt for " + Text.number(table.getIlluminanceLux()) + " lux, and ";
    if (predicted.isEmpty()) {
      state.add(
          Code.CALIBRATION_NOT_VERIFIED,
          Status.UNKNOWN,
          rebuilt + "has no prediction under its present policy.");
    } else if (predicted.get().getPredicted() != Verdict.PASS) {
      state.add(
          Code.CALIBRATION_NOT_VERIFIED, Status.UNKNOWN, rebuilt + "is not predicted to pass.");
    } else if (!table.getTestRunId().equals(test.getRun().getId())) {
      state.add(
          Code.CALIBRATION_NOT_VERIFIED,
          Status.UNKNOWN,
          rebuilt + "its prediction does not start from its last test.");
    } else if (!table.getJudgedCentrally()) {
      state.add(
          Code.TABLE_PREDICTED,
          Status.MARGINAL,
          rebuilt + "only its workstation has judged the prediction that it passes.");
    } else {
      state.add(
          Code.TABLE_PREDICTED,
          Status.COMPLIANT,
          rebuilt + "that it passes is predicted from that test, not measured.");
    }
  }

  private static boolean holdsWhatWasTested(Facts facts, HistoryRecord test, VideoLutStatus now) {
    Optional<HistoryRecord> calibration = facts.calibration();
    String calibrationId = calibration.map(made -> made.getCalibration().getId()).orElse("");
    // A daemon tests through the table that it has reported, even if a newer one is on record.
    boolean asReported =
        test.getRun().getSource().equals(Runs.FROM_DAEMON)
            && !test.getRun().getId().equals(calibrationId);
    Optional<VideoLutStatus> then =
        facts
            .lutBefore(test)
            .filter(
                lut ->
                    asReported
                        || calibration.isEmpty()
                        || HistoryChain.isAfter(lut, calibration.get()))
            .map(HistoryRecord::getLut);
    if (then.filter(VideoLutStatus::hasDerived).isPresent() && !now.hasDerived()) {
      return false;
    }
    String tested = then.map(VideoLutStatus::getCalibrationRunId).orElse(calibrationId);
    return now.getState() == VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED
        ? tested.isEmpty()
        : now.getCalibrationRunId().equals(tested)
            || (now.getCalibrationRunId().isEmpty() && !now.hasDerived());
  }
}
