package org.isolume.daemon.meter;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.internal.AtomicFile;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.daemon.store.UserHome;
import org.isolume.v1.MeterRecord;

/** The store of this user's meter records: one JSON file for each meter, in a folder. */
public record MeterRecords(Path folder) {
  public static final int FORMAT_VERSION = 1;
  private static final String NAME = "[A-Za-z0-9][\\w.-]{0,63}";

  /** Returns the store in ISOLUME_METERS, or else in ~/.isolume/meters. */
  public static MeterRecords ofUser() {
    String chosen = System.getenv("ISOLUME_METERS");
    return new MeterRecords(
        chosen == null ? UserHome.resolve(".isolume", "meters") : Path.of(chosen));
  }

  public List<MeterRecord> all() {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> String.valueOf(file.getFileName()).matches(NAME + "\\.json"))
          .sorted()
          .map(MeterRecords::read)
          .toList();
    } catch (IOException e) {
      throw new BadInputException("Cannot read the meter folder " + folder + ".", e);
    }
  }

  public Optional<MeterRecord> named(String name) {
    return Optional.of(file(name)).filter(Files::exists).map(MeterRecords::read);
  }

  /** Finds a record by name, which must then exist, or without a name by serial number. */
  public Optional<MeterRecord> find(String name, String serialNumber) {
    if (!name.isEmpty()) {
      MeterRecord record = named(name).orElseThrow(() -> unknown(name));
      if (!serialNumber.isEmpty()
          && !record.getSerialNumber().isEmpty()
          && !serialNumber.equals(record.getSerialNumber())) {
        throw new BadInputException(
            "The meter "
                + name
                + " has the serial number "
                + Text.quote(record.getSerialNumber())
                + ", but this one is "
                + Text.quote(serialNumber)
                + ".");
      }
      return Optional.of(record);
    }
    List<MeterRecord> found =
        serialNumber.isEmpty()
            ? List.of()
            : all().stream().filter(each -> each.getSerialNumber().equals(serialNumber)).toList();
    if (found.size() > 1) {
      throw new BadInputException(
          found.size()
              + " meters in "
              + folder
              + " have the serial number "
              + Text.quote(serialNumber)
              + ". Choose one with --meter-name.");
    }
    return found.stream().findFirst();
  }

  /** Replaces any record of the same name, which is kept beside it as NAME.json.old. */
  public Path save(MeterRecord record) {
    Path file = file(record.getName());
    try {
      Files.createDirectories(folder);
      if (Files.exists(file)) {
        Files.copy(file, oldCopyOf(file), StandardCopyOption.REPLACE_EXISTING);
      }
      DurableFiles.write(
          file,
          (JsonFormat.printer().print(record.toBuilder().setFormatVersion(FORMAT_VERSION)) + "\n")
              .getBytes(UTF_8));
    } catch (IOException e) {
      throw new BadInputException("Cannot write " + file + ".", e);
    }
    return file;
  }

  /** Stops using a record, which is kept as NAME.json.old. */
  public void remove(String name) {
    try {
      AtomicFile.rename(file(name), oldCopyOf(file(name)));
    } catch (NoSuchFileException e) {
      throw unknown(name);
    } catch (IOException e) {
      throw new BadInputException("Cannot remove " + file(name) + ".", e);
    }
  }

  private Path file(String name) {
    if (!name.matches(NAME)) {
      throw new BadInputException(
          "A meter's name is up to 64 letters, digits, dots and hyphens, not "
              + Text.quote(name)
              + ".");
    }
    return folder.resolve(name + ".json");
  }

  private BadInputException unknown(String name) {
    return new BadInputException(
        "There is no meter "
            + Text.quote(name)
            + " in "
            + folder
            + ". 'isolume meter list' shows them.");
  }

  private static Path oldCopyOf(Path file) {
    return file.resolveSibling(file.getFileName() + ".old");
  }

  private static MeterRecord read(Path file) {
    MeterRecord.Builder record = MeterRecord.newBuilder();
    try {
      JsonFormat.parser()
          .merge(new String(SmallFiles.read(file, 1 << 20), UTF_8).replace("\uFEFF", ""), record);
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(
          file + " is not a meter's record, or is one of a later version of Isolume.", e);
    }
    if (record.getFormatVersion() != FORMAT_VERSION) {
      throw new BadInputException(
          file
              + " has format version "
              + record.getFormatVersion()
              + ", and this Isolume reads "
              + FORMAT_VERSION
              + ".");
    }
    return record.setName(String.valueOf(file.getFileName()).replaceFirst("\\.json$", "")).build();
  }
}
