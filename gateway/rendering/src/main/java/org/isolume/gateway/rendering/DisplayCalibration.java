package org.isolume.gateway.rendering;

import com.google.protobuf.ByteString;
import com.google.protobuf.util.JsonFormat;
import io.grpc.Channel;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import org.isolume.core.BadInputException;
import org.isolume.rpc.internal.OptionalCalls;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationFile;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.FindDisplayRequest;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.GetCalibrationFileRequest;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.OutputFile;
import org.isolume.v1.RegisterTransformRequest;
import org.isolume.v1.VideoLutState;

/**
 * A display's calibration.
 *
 * @param files gives link.icc and display.icc by name, where the calibration has them
 */
record DisplayCalibration(
    BuildCalibrationResponse record, Function<String, Optional<ByteString>> files) {
  static DisplayCalibration of(BuildCalibrationResponse sent) {
    return new DisplayCalibration(
        sent,
        name ->
            sent.getFilesList().stream()
                .filter(file -> file.getName().equals(name))
                .map(OutputFile::getContent)
                .findFirst());
  }

  /**
   * The one that central QA has in use for a display.
   *
   * @param display its ID, or its name or serial number if no other has that
   * @param strict refuses a display that is not fit to read on
   */
  static DisplayCalibration ofDisplay(
      Channel channel, String display, boolean strict, RenderLog renderLog) {
    DisplayState state = state(FleetGrpc.newBlockingStub(channel), display);
    if (strict && !state.getMayRead()) {
      throw new BadInputException(unfit(state));
    }
    HistoryGrpc.HistoryBlockingStub history = HistoryGrpc.newBlockingStub(channel);
    GetCalibrationFileRequest.Builder request =
        GetCalibrationFileRequest.newBuilder().setDisplayId(state.getDisplay().getId());
    CalibrationFile json = history.getCalibrationFile(request.setName("calibration.json").build());
    request.setCalibrationId(json.getCalibration().getId());
    BuildCalibrationResponse.Builder record = BuildCalibrationResponse.newBuilder();
    try {
      JsonFormat.parser()
          .ignoringUnknownFields()
          .merge(json.getFile().getContent().toStringUtf8(), record);
    } catch (IOException e) {
      throw new BadInputException("The display's stored calibration is damaged.", e);
    }
    noteState(state, record.getSettings(), renderLog);
    return new DisplayCalibration(
        record.build(),
        name ->
            OptionalCalls.unlessMissing(
                    () -> history.getCalibrationFile(request.setName(name).build()))
                .map(found -> found.getFile().getContent()));
  }

  CalibrationTarget target() {
    return target(record.getSettings());
  }

  /** Such as "GSDF". */
  String targetName() {
    return switch (target()) {
      case CALIBRATION_TARGET_CSDF -> "CSDF";
      case CALIBRATION_TARGET_SRGB -> "sRGB";
      default -> "GSDF";
    };
  }

  /** The table of lut.csv, as a .cube file with three curves. */
  RegisterTransformRequest table() {
    if (record.getTableCount() < 2) {
      throw new BadInputException("The calibration has no table.");
    }
    StringBuilder cube = new StringBuilder("LUT_1D_SIZE " + record.getTableCount() + "\n");
    for (DriveLevel drive : record.getTableList()) {
      cube.append(drive.getRed())
          .append(' ')
          .append(drive.getGreen())
          .append(' ')
          .append(drive.getBlue())
          .append('\n');
    }
    return RegisterTransformRequest.newBuilder()
        .setCube(ByteString.copyFromUtf8(cube.toString()))
        .build();
  }

  private static CalibrationTarget target(CalibrationSettings settings) {
    return settings.getTargetValue() == 0
        ? CalibrationTarget.CALIBRATION_TARGET_GSDF
        : settings.getTarget();
  }

  private static void noteState(
      DisplayState state, CalibrationSettings settings, RenderLog renderLog) {
    if (state.getLut().getState() == VideoLutState.VIDEO_LUT_STATE_LOADED
        && target(settings) == CalibrationTarget.CALIBRATION_TARGET_GSDF) {
      renderLog.note(
          "This display's video LUT already holds the calibration. Shown through it, these drive levels would be calibrated twice: ask without a display for that.");
    }
    if (!state.getMayRead()) {
      renderLog.note(unfit(state));
    }
  }

  private static String unfit(DisplayState state) {
    String why = state.getReasonsCount() == 0 ? "" : " " + state.getReasons(0).getText();
    return "This display is not fit to read on: its state is " + state.getStatus() + "." + why;
  }

  private static DisplayState state(FleetGrpc.FleetBlockingStub fleet, String display) {
    Function<String, DisplayState> byId =
        id -> fleet.getDisplayState(GetDisplayStateRequest.newBuilder().setDisplayId(id).build());
    FindDisplayRequest byName = FindDisplayRequest.newBuilder().setName(display).build();
    return OptionalCalls.unlessMissing(() -> byId.apply(display))
        .orElseGet(() -> byId.apply(fleet.findDisplay(byName).getId()));
  }
}
