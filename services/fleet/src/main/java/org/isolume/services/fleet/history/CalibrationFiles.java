package org.isolume.services.fleet.history;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import io.grpc.Channel;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.isolume.core.calibration.VideoLut;
import org.isolume.services.common.OutputFiles;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationFile;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.GetCalibrationFileRequest;
import org.isolume.v1.OutputFile;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ReadingsInput;

/**
 * A calibration's files. Those that did not come with it are made when first asked for, and kept.
 */
final class CalibrationFiles {
  private static final int DEADLINE_SECONDS = 110;
  private static final List<String> TABLES =
      List.of("lut.csv", "calibration.cal", "calibration.json");
  private static final List<String> PROFILES =
      List.of("display.icc", "target.icc", "link.icc", "link.cube");

  private final Database database;
  private final Channel profile;

  private record Entry(String mediaType, String hash) {}

  CalibrationFiles(Database database, Channel profile) {
    this.database = database;
    this.profile = profile;
  }

  /**
   * Stores a file, and returns its hash. The first file of a name is never replaced, so that its
   * ETag stays valid.
   */
  static String keep(Sql sql, String calibrationId, OutputFile file) {
    String hash = Contents.put(sql, Contents.Kind.FILE, file.getContent().toByteArray());
    sql.update(
        "insert into calibration_file (calibration_id, name, media_type, hash) values (?, ?, ?, ?) on conflict do nothing",
        calibrationId,
        file.getName(),
        mediaType(file),
        hash);
    return hash;
  }

  CalibrationFile get(GetCalibrationFileRequest request) throws InvalidProtocolBufferException {
    FleetCalibration calibration = database.read(sql -> chosen(sql, request));
    String name = request.getName();
    Optional<Entry> entry = entry(calibration, name);
    if (entry.isEmpty()
        && (TABLES.contains(name)
            || (PROFILES.contains(name) && entry(calibration, PROFILES.get(0)).isEmpty()))) {
      BuildCalibrationResponse stored =
          database.read(sql -> Calibrations.content(sql, calibration));
      List<OutputFile> made = TABLES.contains(name) ? tables(stored) : profiles(stored);
      database.change(sql -> made.forEach(file -> keep(sql, calibration.getId(), file)));
      entry = entry(calibration, name);
    }
    Entry found =
        entry.orElseThrow(() -> RequestFields.notFound("file of this calibration named", name));
    boolean unchanged = request.getIfNoneMatch().contains(found.hash());
    ByteString content =
        unchanged
            ? ByteString.EMPTY
            : ByteString.copyFrom(database.<byte[]>read(sql -> Contents.get(sql, found.hash())));
    return CalibrationFile.newBuilder()
        .setFile(OutputFiles.file(name, found.mediaType(), content))
        .setEtag(found.hash())
        .setNotModified(unchanged)
        .setCalibration(calibration)
        .build();
  }

  private static FleetCalibration chosen(Sql sql, GetCalibrationFileRequest request) {
    FleetDisplay display = Displays.get(sql, request.getDisplayId());
    return request.getCalibrationId().isEmpty()
        ? Calibrations.inUse(sql, display.getId(), Times.NEVER)
            .orElseThrow(
                () -> RequestFields.notFound("calibration for the display", display.getName()))
        : Calibrations.get(sql, display.getId(), request.getCalibrationId());
  }

  private Optional<Entry> entry(FleetCalibration calibration, String name) {
    return database.read(
        sql ->
            sql.first(
                row -> new Entry(row.getString(1), row.getString(2)),
                "select media_type, hash from calibration_file where calibration_id = ? and name = ?",
                calibration.getId(),
                name));
  }

  /**
   * Makes the table files from the table that was loaded, which a rebuild would not reproduce after
   * a closed loop.
   */
  private static List<OutputFile> tables(BuildCalibrationResponse stored)
      throws InvalidProtocolBufferException {
    VideoLut table = Calibrations.lut(stored.getTableList());
    List<DriveLevel> behind = stored.getMeasurements().getMeasuredThroughList();
    return List.of(
        OutputFiles.text(
            "lut.csv",
            "text/csv",
            table.toCsv(stored.getSettings().hasBits() ? stored.getSettings().getBits() : 8)),
        OutputFiles.text(
            "calibration.cal",
            "text/plain",
            (behind.isEmpty() ? table : table.followedBy(Calibrations.lut(behind))).toCal()),
        OutputFiles.text(
            "calibration.json",
            "application/json",
            JsonFormat.printer().omittingInsignificantWhitespace().print(stored)));
  }

  private List<OutputFile> profiles(BuildCalibrationResponse stored) {
    return ProfileGrpc.newBlockingStub(profile)
        .withDeadlineAfter(DEADLINE_SECONDS, TimeUnit.SECONDS)
        .buildCalibration(
            BuildCalibrationRequest.newBuilder()
                .setInput(ReadingsInput.newBuilder().setMeasurements(stored.getMeasurements()))
                .setSettings(stored.getSettings())
                .build())
        .getFilesList()
        .stream()
        .filter(file -> PROFILES.contains(file.getName()))
        .toList();
  }

  /**
   * Returns the media type to serve. The sender's is trusted only if a browser does not execute
   * that type.
   */
  private static String mediaType(OutputFile file) {
    return file.getMediaType()
            .matches("(text/(csv|plain)|application/(json|pdf|vnd\\.iccprofile))(; charset=utf-8)?")
        ? file.getMediaType()
        : "application/octet-stream";
  }
}
