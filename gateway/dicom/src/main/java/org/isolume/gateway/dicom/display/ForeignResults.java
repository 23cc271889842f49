package org.isolume.gateway.dicom.display;

import static org.isolume.v1.ScreenSpot.SCREEN_SPOT_BOTTOM_LEFT;
import static org.isolume.v1.ScreenSpot.SCREEN_SPOT_BOTTOM_RIGHT;
import static org.isolume.v1.ScreenSpot.SCREEN_SPOT_CENTER;
import static org.isolume.v1.ScreenSpot.SCREEN_SPOT_TOP_LEFT;
import static org.isolume.v1.ScreenSpot.SCREEN_SPOT_TOP_RIGHT;

import com.google.protobuf.util.Timestamps;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomText;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.PatchReading;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.ScreenSpot;

/**
 * The QA results that another system holds for one display's current configuration, as runs.
 * Whatever would have to be guessed is refused with a {@link BadInputException}.
 */
final class ForeignResults {
  /** The maker's name by which another Isolume marks readings that do not come from light. */
  static final String EMULATOR = "Isolume emulator";

  private static final String POINTS = "LuminanceResponseSequence";
  private static final List<ScreenSpot> FIVE_SPOTS =
      List.of(
          SCREEN_SPOT_TOP_LEFT,
          SCREEN_SPOT_TOP_RIGHT,
          SCREEN_SPOT_CENTER,
          SCREEN_SPOT_BOTTOM_LEFT,
          SCREEN_SPOT_BOTTOM_RIGHT);

  private final List<DataSet> results;
  private final ZoneId zone;
  private final String source;

  ForeignResults(DataSet system, DataSet subsystem, ZoneId assumed, String source) {
    int id = subsystem.integer("DisplaySubsystemID", -1);
    int current = subsystem.integer("CurrentConfigurationID", -1);
    List<DataSet> configurations =
        system.items("QAResultsSequence").stream()
            .filter(item -> item.integer("DisplaySubsystemID", -1) == id)
            .flatMap(item -> item.items("DisplaySubsystemQAResultsSequence").stream())
            .toList();
    results =
        configurations.stream()
            .filter(
                item ->
                    current < 0
                        ? configurations.size() == 1
                        : item.integer("ConfigurationID", -1) == current)
            .flatMap(item -> item.items("ConfigurationQAResultsSequence").stream())
            .toList();
    zone = DicomText.zone(system).orElse(assumed);
    this.source = source;
  }

  Optional<RecordRunRequest.Builder> luminance() {
    return latest("LuminanceResultSequence")
        .map(
            result -> {
              RecordRunRequest.Builder run = run(result);
              double top = topLevel();
              for (DataSet point : points(result)) {
                set(run).addReadings(reading(point, required(point, "DDLValue") / top));
              }
              return run;
            });
  }

  Optional<RecordRunRequest.Builder> uniformity() {
    return latest("LuminanceUniformityResultSequence")
        .map(
            result -> {
              List<DataSet> points = points(result);
              if (points.size() != 5 && points.size() != 9) {
                throw new BadInputException("It has " + points.size() + " spots, not 5 or 9.");
              }
              RecordRunRequest.Builder run = run(result);
              double level = required(result, "DDLValue") / topLevel();
              for (int i = 0; i < points.size(); i++) {
                int spot = points.size() == 5 ? FIVE_SPOTS.get(i).getNumber() : i + 1;
                set(run).addUniformity(reading(points.get(i), level).setSpotValue(spot));
              }
              return run;
            });
  }

  boolean failedVisualTest() {
    return latest("VisualEvaluationResultSequence").stream()
        .flatMap(result -> result.items("VisualEvaluationTestSequence").stream())
        .anyMatch(test -> test.text("TestResult").equals("FAIL"));
  }

  private Optional<DataSet> latest(String kind) {
    return results.stream().flatMap(item -> item.items(kind).stream()).findFirst();
  }

  /** The luminance response ends at the highest driving level (PS3.3 C.32.2.1). */
  private double topLevel() {
    List<DataSet> ramp =
        latest("LuminanceResultSequence").map(result -> result.items(POINTS)).orElse(List.of());
    int top = ramp.stream().mapToInt(point -> point.integer("DDLValue", 0)).max().orElse(255);
    if (top < 255 || Integer.bitCount(top + 1) != 1) {
      throw new BadInputException(
          "The luminance response ends at level " + top + ", which is not white at any depth.");
    }
    return top;
  }

  private static List<DataSet> points(DataSet result) {
    List<DataSet> points = result.items(POINTS);
    int stated = result.integer("NumberOfLuminancePoints", points.size());
    if (stated != points.size()) {
      throw new BadInputException(
          Text.format("It announces %d points and holds %d.", stated, points.size()));
    }
    return points;
  }

  private RecordRunRequest.Builder run(DataSet result) {
    String written =
        Stream.of("PerformedProcedureStepEndDateTime", "PerformedProcedureStepStartDateTime")
            .map(result::text)
            .filter(text -> DicomText.instant(text, zone).isPresent())
            .findFirst()
            .orElseThrow(() -> new BadInputException("It gives no valid date."));
    RecordRunRequest.Builder run = RecordRunRequest.newBuilder();
    if (written.matches("\\d{8}([+-]\\d{4})?")) {
      run.setMeasuredOn(
          LocalDate.parse(written.substring(0, 8), DateTimeFormatter.BASIC_ISO_DATE).toString());
    } else {
      run.setMeasuredAt(
          Timestamps.fromMillis(DicomText.instant(written, zone).orElseThrow().toEpochMilli()));
    }
    // The luminances hold the room light already, as a telescopic meter's do.
    set(run).setSource(source).setGeometry(MeterGeometry.METER_GEOMETRY_TELESCOPIC);
    OptionalDouble light = ReflectedLight.exact(result);
    if (light.isPresent()) {
      set(run).getAmbientBuilder().setReflectedLuminance(light.getAsDouble());
    } else {
      set(run).addNotes("The readings include room light, which DICOM gives only in whole cd/m².");
    }
    result
        .item("MeasurementEquipmentSequence")
        .ifPresent(
            meter ->
                set(run)
                    .getMeterBuilder()
                    .setModel(DicomText.fit(meter.text("ManufacturerModelName"), 64))
                    .setSerialNumber(DicomText.fit(meter.text("DeviceSerialNumber"), 64))
                    .setEmulated(meter.text("Manufacturer").equals(EMULATOR)));
    return run;
  }

  private static MeasurementSet.Builder set(RecordRunRequest.Builder run) {
    return run.getInputBuilder().getMeasurementsBuilder();
  }

  private static PatchReading.Builder reading(DataSet point, double level) {
    PatchReading.Builder reading =
        PatchReading.newBuilder()
            .setDrive(DriveLevel.newBuilder().setRed(level).setGreen(level).setBlue(level))
            .setLuminance(required(point, "LuminanceValue"));
    double[] xy = point.numbers("CIExyWhitePoint");
    // The standard's own example has white points that are no colour.
    if (xy.length == 2 && xy[0] > 0 && xy[1] > 0 && xy[0] + xy[1] < 1) {
      reading.getChromaticityBuilder().setX(xy[0]).setY(xy[1]);
    }
    return reading;
  }

  private static double required(DataSet item, String name) {
    if (!item.has(name)) {
      throw new BadInputException("A point has no " + name + ".");
    }
    return item.number(name, 0);
  }
}
