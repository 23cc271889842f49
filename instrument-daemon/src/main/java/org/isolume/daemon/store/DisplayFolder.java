package org.isolume.daemon.store;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import java.nio.file.Path;
import java.util.Optional;
import org.isolume.core.calibration.VideoLut;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.LoadedCalibration;

/** What is kept for one display, by the daemon and by {@code isolume calibrate} alike. */
public final class DisplayFolder {
  private static final String CALIBRATION = "calibration.v1";
  private static final String ROLLBACK = "rollback.v1";
  private static final String KNOWN = "central.v1";

  private final Path folder;

  public DisplayFolder(Path data, String displayKey) {
    folder = data.resolve("displays").resolve(displayKey);
  }

  public Path path() {
    return folder;
  }

  /** Whoever has this may change the display's video LUT. */
  public Optional<Claim> tryClaim() {
    return Claim.tryFor(folder.resolve("lock"));
  }

  /** The calibration that should be loaded. */
  public Optional<LoadedCalibration> calibration() {
    return read(CALIBRATION, LoadedCalibration.parser()).filter(Tables::isUsable);
  }

  public void keep(LoadedCalibration calibration) {
    DurableFiles.write(folder.resolve(CALIBRATION), calibration.toByteArray());
  }

  /** What central QA last said of the display. */
  public KnownDisplay known() {
    return read(KNOWN, KnownDisplay.parser()).orElse(KnownDisplay.getDefaultInstance());
  }

  public void remember(KnownDisplay known) {
    if (!known.equals(known())) {
      DurableFiles.write(folder.resolve(KNOWN), known.toByteArray());
    }
  }

  /** The table that a run replaced and, being killed, never put back. */
  public Optional<VideoLut> rollback() {
    return read(ROLLBACK, LoadedCalibration.parser())
        .filter(Tables::isUsable)
        .map(Tables::videoLut);
  }

  public void noteRollback(VideoLut previous) {
    DurableFiles.write(
        folder.resolve(ROLLBACK),
        LoadedCalibration.newBuilder().addAllTable(Tables.drives(previous)).build().toByteArray());
  }

  public void clearRollback() {
    DurableFiles.delete(folder.resolve(ROLLBACK));
  }

  /** A damaged file counts as none, so the display is reported as uncalibrated. */
  private <T> Optional<T> read(String name, Parser<T> parser) {
    Optional<byte[]> content = DurableFiles.read(folder.resolve(name));
    try {
      return content.isEmpty()
          ? Optional.empty()
          : Optional.of(parser.parseFrom(content.orElseThrow()));
    } catch (InvalidProtocolBufferException e) {
      return Optional.empty();
    }
  }
}
