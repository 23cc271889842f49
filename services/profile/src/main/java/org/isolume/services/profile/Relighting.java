package org.isolume.services.profile;

import org.isolume.core.BadInputException;
import org.isolume.core.measurement.RoomLight;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.v1.Ambient;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RebuildCalibrationRequest;

/** Makes the request that rebuilds a stored calibration for new room light. */
final class Relighting {
  private Relighting() {}

  static BuildCalibrationRequest request(RebuildCalibrationRequest request) {
    BuildCalibrationResponse old = request.getCalibration();
    ReadingsInput stored =
        ReadingsInput.newBuilder().setMeasurements(old.getMeasurements()).build();
    Ambient.Builder ambient = request.getAmbient().toBuilder();
    Ambient before = old.getMeasurements().getAmbient();
    if (!ambient.hasReflectionCoefficient() && before.hasReflectionCoefficient()) {
      ambient.setReflectionCoefficient(before.getReflectionCoefficient());
    }
    RoomLight light =
        ambient.hasIlluminanceLux() || ambient.hasReflectedLuminance()
            ? MeasurementMessages.roomLight(ambient.build(), null)
            : null;
    if (light == null) {
      throw new BadInputException("Give the new room light, as --lux or --ambient.");
    }
    MeasurementSet.Builder readings =
        MeasurementMessages.toMessage(MeasurementMessages.read(stored).relit(light), stored)
            .toBuilder();
    String note =
        "This was rebuilt for other room light from earlier readings. Verify the display after loading it.";
    if (!readings.getNotesList().contains(note)) {
      readings.addNotes(note);
    }
    return BuildCalibrationRequest.newBuilder()
        .setInput(ReadingsInput.newBuilder().setMeasurements(readings))
        .setSettings(old.getSettings())
        .setTableOnly(!old.hasQuality())
        .addAllReportFormats(request.getReportFormatsList())
        .build();
  }
}
