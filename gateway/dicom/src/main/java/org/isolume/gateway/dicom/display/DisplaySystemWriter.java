package org.isolume.gateway.dicom.display;

import static org.isolume.gateway.dicomio.DicomText.fit;

import java.util.function.Function;
import org.isolume.core.Software;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.SopClasses;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CieXy;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Site;
import org.isolume.v1.WorkstationState;

/** A workstation as a Display System instance (PS3.3 C.32). Each display has one configuration. */
final class DisplaySystemWriter {
  static final String NOT_RECORDED = "Not recorded";

  private DisplaySystemWriter() {}

  static DataSet write(
      WorkstationState state, Site site, Function<FleetRun, MeasurementSet> readings) {
    FleetWorkstation workstation = state.getWorkstation();
    String station = workstation.getStationName();
    DataSet system =
        new DataSet()
            .put("SpecificCharacterSet", "ISO_IR 192")
            .put("SOPClassUID", SopClasses.DISPLAY_SYSTEM)
            .put("SOPInstanceUID", SopClasses.DISPLAY_SYSTEM_INSTANCE)
            .put("Manufacturer", "Isolume")
            .put("ManufacturerModelName", "Isolume " + Software.version())
            .put("DeviceSerialNumber", workstation.getId())
            .put("InstitutionName", required(site.getName(), 64))
            .put("InstitutionAddress", required(site.getAddress(), 1024))
            .put("InstitutionalDepartmentName", fit(workstation.getRoomName(), 64))
            .put("StationName", fit(station.isEmpty() ? workstation.getName() : station, 16))
            .put("EquipmentAdministratorSequence")
            .put("TargetLuminanceCharacteristicsSequence")
            .putNumbers("NumberOfDisplaySubsystems", state.getDisplaysCount());
    int id = 0;
    for (DisplayState display : state.getDisplaysList()) {
      id++;
      subsystem(system.addItem("DisplaySubsystemSequence"), id, display);
      if (hasTarget(display)) {
        target(system.addItem("TargetLuminanceCharacteristicsSequence"), id, display);
      }
      DataSet results = system.addItem("QAResultsSequence").putNumbers("DisplaySubsystemID", id);
      QaResultsWriter.write(
          results
              .addItem("DisplaySubsystemQAResultsSequence")
              .putNumbers("ConfigurationID", 1)
              .addItem("ConfigurationQAResultsSequence"),
          id,
          display,
          readings);
    }
    return system;
  }

  private static void subsystem(DataSet item, int id, DisplayState state) {
    FleetDisplay display = state.getDisplay();
    String reason = state.getReasonsCount() == 0 ? "" : state.getReasons(0).getText();
    item.putNumbers("DisplaySubsystemID", id)
        .put("DisplaySubsystemName", fit(display.getName(), 16))
        .put("DisplaySubsystemDescription", fit(display.getName(), 64))
        .put("DisplayDeviceTypeCodeSequence")
        .put("Manufacturer", fit(display.getManufacturer(), 64))
        .put("ManufacturerModelName", fit(display.getModel(), 64))
        .put("DeviceSerialNumber", fit(display.getSerialNumber(), 64))
        .put("SystemStatus", status(state.getStatus()))
        .put("SystemStatusComment", fit((isEmulated(state) ? "Emulated. " : "") + reason, 64))
        .put("MeasurementEquipmentSequence")
        .putNumbers("CurrentConfigurationID", 1)
        .addItem("DisplaySubsystemConfigurationSequence")
        .putNumbers("ConfigurationID", 1)
        .put("ConfigurationName", fit(display.getUse(), 16))
        .put("ConfigurationDescription", fit(state.getPolicyId(), 64))
        .putNumbers(
            "ReferencedTargetLuminanceCharacteristicsID",
            hasTarget(state) ? new double[] {id} : new double[0]);
  }

  /** Without a calibration, the target is what it is judged by: GSDF over its measured range. */
  private static void target(DataSet item, int id, DisplayState state) {
    FleetCalibration calibration = state.getCalibration();
    FleetRun run = state.getLastRun();
    boolean calibrated = state.hasCalibration();
    CalibrationTarget target = calibrated ? calibration.getSettings().getTarget() : run.getTarget();
    item.putNumbers("LuminanceCharacteristicsID", id)
        .put(
            "DisplayFunctionType",
            target == CalibrationTarget.CALIBRATION_TARGET_SRGB ? "SRGB" : "GSDF")
        .putNumbers(
            "TargetMinimumLuminance",
            calibrated ? calibration.getMinLuminance() : run.getMinLuminance())
        .putNumbers(
            "TargetMaximumLuminance",
            calibrated ? calibration.getMaxLuminance() : run.getMaxLuminance());
    if (!calibrated) {
      item.put(
          "LuminanceResponseDescription", "No calibration on record: the range is as measured");
    } else if (target == CalibrationTarget.CALIBRATION_TARGET_CSDF) {
      item.put("LuminanceResponseDescription", "CSDF, which is GSDF on gray");
    }
    if (calibration.getSettings().hasWhitePoint()) {
      CieXy white = calibration.getSettings().getWhitePoint();
      item.putNumbers("CIExyWhitePoint", white.getX(), white.getY());
    }
  }

  private static boolean hasTarget(DisplayState state) {
    FleetRun run = state.getLastRun();
    return state.hasCalibration() || (run.hasMinLuminance() && run.hasMaxLuminance());
  }

  private static boolean isEmulated(DisplayState state) {
    return state.getDisplay().getEmulated() || state.getLastRun().getMeter().getEmulated();
  }

  private static String status(DisplayState.Status status) {
    return switch (status) {
      case COMPLIANT -> "NORMAL";
      case MARGINAL -> "WARNING";
      case OVERDUE -> "ADJUST";
      case FAILED -> "FAILURE";
      default -> "UNKNOWN";
    };
  }

  private static String required(String text, int maxBytes) {
    return text.isBlank() ? NOT_RECORDED : fit(text, maxBytes);
  }
}
