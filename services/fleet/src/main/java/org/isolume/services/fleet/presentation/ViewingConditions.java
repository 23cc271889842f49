package org.isolume.services.fleet.presentation;

import static org.isolume.v1.ViewingVerdict.VIEWING_VERDICT_COMPLIANT;
import static org.isolume.v1.ViewingVerdict.VIEWING_VERDICT_NOT_COMPLIANT;
import static org.isolume.v1.ViewingVerdict.VIEWING_VERDICT_UNKNOWN;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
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
import org.isolume.v1.ViewingVerdict;
import org.isolume.v1.WorkstationState;

/** Finds the displays that a presentation state was made on, and their state at that time. */
final class ViewingConditions {
  private static final List<ViewingVerdict> BEST_FIRST =
      List.of(VIEWING_VERDICT_COMPLIANT, VIEWING_VERDICT_UNKNOWN, VIEWING_VERDICT_NOT_COMPLIANT);

  private ViewingConditions() {}

  /** Where the signs of its origin disagree, the worst of them, with a reason that says so. */
  static PresentationStateRecord of(Sql sql, PresentationStateHeader header) {
    List<Origin> origins = Origin.of(sql, header);
    if (origins.stream().allMatch(origin -> origin.workstation().isEmpty())) {
      return unknown(header).setReason(nobody(header)).build();
    }
    List<String> ids = origins.stream().map(Origin::workstationId).distinct().toList();
    PresentationStateRecord worst =
        ids.stream()
            .map(id -> onWorkstation(sql, header, id).build())
            .reduce((first, next) -> isWorse(next, first) ? next : first)
            .orElseThrow();
    if (Origin.isUnnamed(header)) {
      return bySenderAlone(worst);
    }
    if (ids.size() == 1) {
      return worst;
    }
    return worst.toBuilder()
        .setReason(
            Text.format(
                "%s The names disagree, and the worse counts: %s.",
                worst.getReason(),
                origins.stream().map(Origin::describe).collect(Collectors.joining("; "))))
        .build();
  }

  /** A sender that may only have passed the state on can fail it, and cannot pass it. */
  private static PresentationStateRecord bySenderAlone(PresentationStateRecord onSender) {
    PresentationStateHeader header = onSender.getHeader();
    String sender = Text.quote(header.getCallingAeTitle());
    if (!header.getSenderDoubt().isEmpty() && onSender.getVerdict() == VIEWING_VERDICT_COMPLIANT) {
      return unknown(header)
          .setReason(
              Text.format(
                  "It names no station, and %s may only have passed it on. %s",
                  sender, header.getSenderDoubt()))
          .build();
    }
    Duration age = Duration.ofMillis(Times.millis(header.getReceiveTime()) - moment(header));
    return onSender.toBuilder()
        .setReason(
            Text.format(
                "%s It names no station, so it is taken to have been made on its sender, %s%s.",
                onSender.getReason(), sender, lateness(age)))
        .build();
  }

  private static String lateness(Duration age) {
    long hours = age.toHours();
    return hours < 2
        ? ""
        : ", which sent it " + (hours < 48 ? hours + " hours" : age.toDays() + " days") + " later";
  }

  static boolean isWorse(PresentationStateRecord one, PresentationStateRecord other) {
    return BEST_FIRST.indexOf(one.getVerdict()) > BEST_FIRST.indexOf(other.getVerdict());
  }

  private static PresentationStateRecord.Builder unknown(PresentationStateHeader header) {
    return PresentationStateRecord.newBuilder()
        .setHeader(header)
        .setVerdict(VIEWING_VERDICT_UNKNOWN);
  }

  private static String nobody(PresentationStateHeader header) {
    return Text.format(
        header.getFromRouter()
            ? "It came from the router %s, and no workstation has the station name %s."
            : "No workstation has the AE title %s or the station name %s.",
        Text.quote(header.getCallingAeTitle()),
        Text.quote(header.getStationName()));
  }

  private static PresentationStateRecord.Builder onWorkstation(
      Sql sql, PresentationStateHeader header, String workstationId) {
    PresentationStateRecord.Builder record = unknown(header);
    if (workstationId.isEmpty()) {
      return record.setReason("It names a station that is not in the fleet.");
    }
    WorkstationState state =
        States.ofWorkstation(
            sql,
            GetWorkstationStateRequest.newBuilder()
                .setWorkstationId(workstationId)
                .setAt(Times.stamp(Math.min(moment(header), sql.now())))
                .build());
    List<ViewingDisplay> displays =
        state.getDisplaysList().stream()
            .filter(DisplayState::getConnected)
            .map(ViewingConditions::display)
            .toList();
    record
        .setWorkstationId(state.getWorkstation().getId())
        .setWorkstationName(state.getWorkstation().getName())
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
        ? record.setReason("The workstation had no display on record that was connected.")
        : record
            .setVerdict(VIEWING_VERDICT_COMPLIANT)
            .setReason("Every display of the workstation was fit to read on.");
  }

  /** A time in whole seconds stands for all of its second. Nothing is made after it arrives. */
  static long moment(PresentationStateHeader header) {
    long received = Times.millis(header.getReceiveTime());
    long created = header.hasCreateTime() ? Times.millis(header.getCreateTime()) : received;
    return Math.min(received, created % 1000 == 0 ? created + 999 : created);
  }

  static ViewingDisplay display(DisplayState state) {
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
