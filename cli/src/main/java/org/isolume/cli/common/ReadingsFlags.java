package org.isolume.cli.common;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import org.isolume.cli.help.FlagGroup;
import org.isolume.daemon.meter.MeterRecords;
import org.isolume.services.common.MeterSheet;
import org.isolume.v1.Ambient;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to understand a file of readings. */
@FlagGroup("Reading the file")
public final class ReadingsFlags {
  @Option(
      names = "--columns",
      paramLabel = "NAMES",
      description = "What the columns hold, such as level,Y or R,G,B,Y,x,y.")
  private String columns = "";

  @Option(names = "--unit", paramLabel = "UNIT", description = "cd/m2 or fL.")
  private String unit = "";

  @Option(
      names = "--levels",
      paramLabel = "SCALE",
      description =
          "The scale of the levels: 8, 10, 12 or 16 (bits), percent, or even (no levels).")
  private String levels = "";

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "Only this sheet of a workbook, by its name or number.")
  private String sheet = "";

  @Option(
      names = "--display",
      paramLabel = "NAME",
      description =
          "Only this display of a file that holds several, by its name, serial number or number.")
  private String display = "";

  @Option(
      names = "--ignore",
      paramLabel = "CELLS",
      description = "Cells to leave out, such as D:D,B25:B30.")
  private String ignore = "";

  @Option(
      names = "--form",
      paramLabel = "FORM",
      description =
          "Read the sheet through this form, a .json file or a saved form's name, and guess nothing.")
  private String form = "";

  @Option(
      names = "--telescopic",
      description = "The readings were taken from a distance and already hold the room light.")
  private boolean telescopic;

  @Option(
      names = "--meter-name",
      paramLabel = "NAME",
      description =
          "The meter that took FILE, as 'isolume meter' stored it: its correction is applied.")
  private String meterName = "";

  @Mixin private AmbientOptions ambient = new AmbientOptions();

  Ambient ambient() {
    return ambient.toMessage();
  }

  String display() {
    return display;
  }

  /** A file that all the flags apply to. */
  public ReadingsInput toMessage(Path file) {
    return toMessage(file, true);
  }

  /** Unless the file is {@code chosen}, the flags that pick cells or a meter do not apply. */
  ReadingsInput toMessage(Path file, boolean chosen) {
    ReadingsInput.Builder input = uncorrected(file, chosen).toBuilder();
    MeterRecords.ofUser()
        .find(chosen ? meterName : "", MeterSheet.serialNumber(input.getFile()))
        .ifPresent(input::setMeter);
    return input.build();
  }

  ReadingsInput uncorrected(Path file, boolean chosen) {
    ReadingsInput.Builder input =
        ReadingsInput.newBuilder()
            .setAmbient(ambient.toMessage())
            .setFile(
                ReadingsFile.newBuilder()
                    .setName(UserFiles.nameOf(file))
                    .setContent(
                        ByteString.copyFrom(UserFiles.read(file, ReadingsOptions.MAX_BYTES)))
                    .setColumns(columns)
                    .setUnit(unit)
                    .setLevels(levels)
                    .setSheet(chosen ? sheet : "")
                    .setDisplay(chosen ? display : "")
                    .setIgnore(chosen ? ignore : ""));
    if (form.isEmpty() || !chosen) {
      input.getFileBuilder().addAllSavedForms(UserForms.all());
    } else {
      input.getFileBuilder().setForm(UserForms.named(form));
    }
    if (telescopic) {
      input.setGeometry(MeterGeometry.METER_GEOMETRY_TELESCOPIC);
    }
    return input.build();
  }
}
