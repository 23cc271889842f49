package org.isolume.services.fleet.presentation;

import static org.isolume.v1.ViewingVerdict.VIEWING_VERDICT_COMPLIANT;
import static org.isolume.v1.ViewingVerdict.VIEWING_VERDICT_NOT_COMPLIANT;
import static org.isolume.v1.ViewingVerdict.VIEWING_VERDICT_UNKNOWN;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Optional;
import org.isolume.core.Text;
import org.isolume.services.fleet.state.States;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Ambient;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.PresentationStateHeader;
import org.isolume.v1.PresentationStateRecord;
import org.isolume.v1.ViewingDisplay;
import org.isolume.v1.WorkstationState;

/** Finds the displays that a presentation state was made on, and their state at that time. */
final class ViewingConditions {
  private ViewingConditions() {}

  static PresentationStateRecord.Builder of(Sql sql, PresentationStateHeader header) {
    PresentationStateRecord.Builder record =
        PresentationStateRecord.newBuilder().setHeader(header).setVerdict(VIEWING_VERDICT_UNKNOWN);
    if (!header.hasReceiveTime()) {
      record.getHeaderBuilder().setReceiveTime(Times.stamp(sql.now()));
    }
    Optional<WorkstationState> state = workstation(sql, record.getHeader());
    if (state.isEmpty()) {
      return record.setReason(
          Text.format(
              "No workstation has the AE title %s or the station name %s.",
              Text.quote(header.getCallingAeTitle()), Text.quote(header.getStationName())));
    }
    List<ViewingDisplay> displays =
        state.get().getDisplaysList().stream().map(ViewingConditions::display).toList();
    record
        .setWorkstationId(state.get().getWorkstation().getId())
        .setWorkstationName(state.get().getWorkstation().getName())
        .addAllDisplays(displays);
    for (var verdict : List.of(VIEWING_VERDICT_NOT_COMPLIANT, VIEWING_VERDICT_UNKNOWN)) {
      for (ViewingDisplay display : displays) {
        if (display.getVerdict() == verdict) {
          return record
              .setVerdict(verdict)
              .setReason(display.getName() + ": " + display.getReason());
        }
      }
    }
    return displays.isEmpty()
        ? record.setReason("The workstation had no display on record.")
        : record
            .setVerdict(VIEWING_VERDICT_COMPLIANT)
            .setReason("Every display of the workstation was fit to read on.");
  }

  private static Optional<WorkstationState> workstation(Sql sql, PresentationStateHeader header) {
    if (header.getCallingAeTitle().isBlank() && header.getStationName().isBlank()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          States.ofWorkstation(
              sql,
              GetWorkstationStateRequest.newBuilder()
                  .setAeTitle(header.getCallingAeTitle())
                  .setStationName(header.getStationName())
                  .setAt(Times.stamp(Math.min(moment(header), sql.now())))
                  .build()));
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() == Status.Code.NOT_FOUND) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** A time in whole seconds stands for all of its second. Nothing is made after it arrives. */
  private static long moment(PresentationStateHeader header) {
    long received = Times.millis(header.getReceiveTime());
    long created = header.hasCreateTime() ? Times.millis(header.getCreateTime()) : received;
    return Math.min(received, created % 1000 == 0 ? created + 999 : created);
  }

  private static ViewingDisplay display(DisplayState state) {
    FleetDisplay display = state.getDisplay();
    ViewingDisplay.Builder viewed =
        ViewingDisplay.newBuilder()
            .setDisplayId(display.getId())
            .setName(display.getName())
            .setManufacturer(display.getManufacturer())
            .setModel(display.getModel())
            .setSerialNumber(display.getSerialNumber())
            .setVerdict(
                switch (state.getStatus()) {
                  case COMPLIANT, MARGINAL -> VIEWING_VERDICT_COMPLIANT;
                  case FAILED, OVERDUE -> VIEWING_VERDICT_NOT_COMPLIANT;
                  default -> VIEWING_VERDICT_UNKNOWN;
                })
            .setReason(state.getReasons(0).getText())
            .setPolicyId(state.getPolicyId())
            .setEmulated(display.getEmulated() || state.getLastRun().getMeter().getEmulated());
    if (state.hasCalibration()) {
      calibration(viewed, state.getCalibration());
    }
    if (state.hasLastRun()) {
      run(viewed, state.getLastRun());
    }
    if (state.hasIlluminanceLux()) {
      viewed.setIlluminanceLux(state.getIlluminanceLux());
    }
    return viewed.build();
  }

  private static void calibration(ViewingDisplay.Builder viewed, FleetCalibration calibration) {
    CalibrationTarget target = calibration.getSettings().getTarget();
    viewed
        .setCalibrationId(calibration.getId())
        .setCalibrationTime(calibration.getMadeAt())
        .setCalibrationTarget(
            target == CalibrationTarget.CALIBRATION_TARGET_UNSPECIFIED
                ? "GSDF"
                : target.name().replace("CALIBRATION_TARGET_", ""));
  }

  private static void run(ViewingDisplay.Builder viewed, FleetRun run) {
    viewed.setResultId(run.getId()).setResultTime(run.getFinishedAt());
    if (run.hasMinLuminance()) {
      viewed.setMinLuminance(run.getMinLuminance());
    }
    if (run.hasMaxLuminance()) {
      viewed.setMaxLuminance(run.getMaxLuminance());
    }
    Ambient light = run.getAmbient();
    if (light.hasReflectedLuminance()) {
      viewed.setReflectedLuminance(light.getReflectedLuminance());
    }
    if (light.hasReflectedLuminance() && light.hasReflectionCoefficient()) {
      viewed.setIlluminanceLux(light.getReflectedLuminance() / light.getReflectionCoefficient());
    }
  }
}
