package org.isolume.gateway.dicom.display;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.isolume.gateway.dicomio.DicomText.fit;

import com.google.protobuf.Timestamp;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomText;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.FleetRun;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ScreenAnswer;
import org.isolume.v1.VisualTestResult;

/** The latest result of each kind for one display (PS3.3 C.32.3). */
final class QaResultsWriter {
  private static final String CALIBRATION = "DisplayCalibrationResultSequence";
  private static final String VISUAL = "VisualEvaluationResultSequence";
  private static final String UNIFORMITY = "LuminanceUniformityResultSequence";
  private static final String LUMINANCE = "LuminanceResultSequence";
  private static final int MAX_LEVEL = 0xFFFF;

  private QaResultsWriter() {}

  static void write(
      DataSet item, int targetId, DisplayState state, Function<FleetRun, MeasurementSet> readings) {
    List.of(CALIBRATION, VISUAL, UNIFORMITY, LUMINANCE).forEach(item::put);
    if (state.hasCalibration()) {
      FleetCalibration calibration = state.getCalibration();
      DataSet result = result(item, CALIBRATION, calibration.getMadeAt(), calibration.getMadeAt());
      result.putNumbers("LuminanceCharacteristicsID", targetId);
    }
    if (state.getLastVisualTest().getAnswersCount() > 0) {
      visual(item, state.getLastVisualTest());
    }
    MeasurementSet last =
        state.hasLastRun()
            ? readings.apply(state.getLastRun())
            : MeasurementSet.getDefaultInstance();
    List<PatchReading> grays =
        last.getReadingsList().stream().filter(QaResultsWriter::isGray).toList();
    int top = topLevel(grays);
    if (!grays.isEmpty()) {
      luminance(item, state.getLastRun(), last, byLevel(grays, top));
    }
    if (state.hasLastUniformityRun()) {
      FleetRun run = state.getLastUniformityRun();
      uniformity(item, run, readings.apply(run), top);
    }
  }

  private static void luminance(
      DataSet item, FleetRun run, MeasurementSet set, Map<Integer, List<PatchReading>> levels) {
    DataSet result = measured(item, LUMINANCE, run, set, "LUMINANCE");
    result.putNumbers("NumberOfLuminancePoints", levels.size());
    levels.forEach((level, repeats) -> point(result, set, repeats).putNumbers("DDLValue", level));
  }

  /** There is room for one gray, so it is the brightest. */
  private static void uniformity(DataSet item, FleetRun run, MeasurementSet set, int top) {
    Map.Entry<Integer, List<PatchReading>> gray = byLevel(set.getUniformityList(), top).lastEntry();
    if (gray == null) {
      return;
    }
    Map<Integer, List<PatchReading>> spots =
        gray.getValue().stream()
            .collect(groupingBy(PatchReading::getSpotValue, TreeMap::new, toList()));
    boolean color = gray.getValue().stream().allMatch(PatchReading::hasChromaticity);
    DataSet result =
        measured(item, UNIFORMITY, run, set, "UNIFORMITY")
            .putNumbers("NumberOfLuminancePoints", spots.size())
            .putNumbers("DDLValue", gray.getKey())
            .put("WhitePointFlag", color ? "YES" : "NO");
    long percent = Math.round(100.0 * gray.getKey() / top);
    PatternCodes.put(
        result.addItem("MeasurementPatternCodeSequence"),
        (percent == 10 || percent == 80 ? "TG18-UNL" : "UNIFORM-") + percent);
    spots.values().forEach(repeats -> point(result, set, repeats));
  }

  private static void visual(DataSet item, VisualTestResult test) {
    DataSet result = result(item, VISUAL, test.getPerformedAt(), test.getPerformedAt());
    if (!test.getObserver().isBlank()) {
      result
          .addItem("ActualHumanPerformersSequence")
          .put("HumanPerformerName", fit(test.getObserver().replaceAll("[=^]", " "), 64))
          .put("HumanPerformerOrganization");
    }
    result
        .addItem("VisualEvaluationMethodCodeSequence")
        .put("CodeValue", "109701")
        .put("CodingSchemeDesignator", "DCM")
        .put("CodeMeaning", "Overall image quality evaluation");
    for (ScreenAnswer answer : test.getAnswersList()) {
      DataSet one =
          result
              .addItem("VisualEvaluationTestSequence")
              .put("TestResult", answer.getPassed() ? "PASS" : "FAIL")
              .put("TestResultComment", fit(answer.getQuestion(), 64));
      PatternCodes.put(
          one.addItem("TestPatternCodeSequence"),
          answer.getPattern().isBlank() ? test.getTest() : answer.getPattern());
    }
  }

  /** Luminance Value includes the room light, which a contact meter does not see. */
  private static DataSet point(DataSet result, MeasurementSet set, List<PatchReading> repeats) {
    double added = isTelescopic(set) ? 0 : set.getAmbient().getReflectedLuminance();
    DataSet point =
        result
            .addItem("LuminanceResponseSequence")
            .putNumbers("LuminanceValue", mean(repeats, PatchReading::getLuminance) + added);
    if (repeats.stream().allMatch(PatchReading::hasChromaticity)) {
      point.putNumbers(
          "CIExyWhitePoint",
          mean(repeats, reading -> reading.getChromaticity().getX()),
          mean(repeats, reading -> reading.getChromaticity().getY()));
    }
    return point;
  }

  private static DataSet measured(
      DataSet item, String kind, FleetRun run, MeasurementSet set, String characteristic) {
    Timestamp start = run.hasStartedAt() ? run.getStartedAt() : run.getFinishedAt();
    DataSet result = result(item, kind, start, run.getFinishedAt());
    if (set.getAmbient().hasReflectedLuminance()) {
      ReflectedLight.write(result, set.getAmbient().getReflectedLuminance());
    }
    MeterIdentity meter = run.getMeter();
    if (!meter.getModel().isBlank()) {
      boolean color =
          set.getReadingsList().stream().anyMatch(PatchReading::hasChromaticity)
              || set.getUniformityList().stream().anyMatch(PatchReading::hasChromaticity);
      result
          .addItem("MeasurementEquipmentSequence")
          .put("MeasurementFunctions", color ? "PHOTOMETER\\COLORIMETER" : "PHOTOMETER")
          .put("MeasuredCharacteristics", characteristic + (color ? "\\CHROMATICITY" : ""))
          .put("MeasurementEquipmentType", isTelescopic(set) ? "TELESCOPIC" : "NEAR_RANGE")
          .put(
              "Manufacturer",
              meter.getEmulated() ? ForeignResults.EMULATOR : DisplaySystemWriter.NOT_RECORDED)
          .put("ManufacturerModelName", fit(meter.getModel(), 64))
          .put("DeviceSerialNumber", fit(meter.getSerialNumber(), 64))
          .put("DateTimeOfLastCalibration");
    }
    return result;
  }

  private static DataSet result(DataSet item, String kind, Timestamp start, Timestamp end) {
    return item.addItem(kind)
        .put("PerformedProcedureStepStartDateTime", DicomText.dateTime(start))
        .put("PerformedProcedureStepEndDateTime", DicomText.dateTime(end))
        .put("ActualHumanPerformersSequence")
        .put("MeasurementEquipmentSequence");
  }

  /** The driving level of white: that of the fewest bits at which every gray is a whole level. */
  private static int topLevel(List<PatchReading> grays) {
    return IntStream.of(255, 1023, 4095)
        .filter(
            top ->
                grays.stream()
                    .mapToDouble(gray -> top * gray.getDrive().getGreen())
                    .allMatch(level -> Math.abs(level - Math.rint(level)) < 0.02))
        .findFirst()
        .orElse(MAX_LEVEL);
  }

  private static NavigableMap<Integer, List<PatchReading>> byLevel(
      List<PatchReading> grays, int top) {
    return grays.stream()
        .collect(
            groupingBy(
                gray -> (int) Math.round(top * gray.getDrive().getGreen()),
                TreeMap::new,
                toList()));
  }

  private static boolean isGray(PatchReading reading) {
    return reading.getDrive().getRed() == reading.getDrive().getGreen()
        && reading.getDrive().getGreen() == reading.getDrive().getBlue();
  }

  private static boolean isTelescopic(MeasurementSet set) {
    return set.getGeometry() == MeterGeometry.METER_GEOMETRY_TELESCOPIC;
  }

  private static double mean(List<PatchReading> repeats, ToDoubleFunction<PatchReading> value) {
    return repeats.stream().mapToDouble(value).average().orElseThrow();
  }
}
