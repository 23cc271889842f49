package org.isolume.cli.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isolume.core.BadInputException;
import org.isolume.v1.BuildCalibrationResponse;

/** Reads a folder that {@code profile} or {@code calibrate} wrote. */
public final class CalibrationFolder {
  private static final int NEWEST_FORMAT = 1;
  private static final int MAX_BYTES = 32 << 20;

  private CalibrationFolder() {}

  /** Its calibration.json, with link.icc as the one file where the folder has it. */
  public static BuildCalibrationResponse read(Path folder) {
    Path record = folder.resolve("calibration.json");
    BuildCalibrationResponse.Builder calibration = BuildCalibrationResponse.newBuilder();
    try {
      JsonFormat.parser()
          .ignoringUnknownFields()
          .merge(
              new String(UserFiles.read(record, MAX_BYTES), UTF_8).replace("\uFEFF", ""),
              calibration);
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(record + " is damaged, or is not a calibration.", e);
    }
    if (calibration.getFormatVersion() < 1) {
      throw new BadInputException(record + " is not a calibration: it has no format version.");
    }
    if (calibration.getFormatVersion() > NEWEST_FORMAT) {
      throw new BadInputException(
          record
              + " was written by a newer Isolume, in format "
              + calibration.getFormatVersion()
              + ".");
    }
    Path link = folder.resolve("link.icc");
    if (Files.exists(link)) {
      calibration
          .addFilesBuilder()
          .setName("link.icc")
          .setContent(ByteString.copyFrom(UserFiles.read(link, MAX_BYTES)));
    }
    return calibration.build();
  }
}
