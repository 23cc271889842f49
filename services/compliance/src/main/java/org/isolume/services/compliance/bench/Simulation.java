package org.isolume.services.compliance.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.display.Display;
import org.isolume.core.drift.Drifts;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.math.Boundary;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.qa.GrayResponse;
import org.isolume.services.common.Conditions;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.common.OutputFiles;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.DriftPoint;
import org.isolume.v1.DriftStudy;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.SimulateRequest;
import org.isolume.v1.SimulateResponse;

/** Changes one property of a calibrated display at a time, and finds where it starts to fail. */
final class Simulation {
  private static final int STEPS = 30;
  private static final double USUAL_HALF_LIFE_HOURS = 50_000;

  private final double limit;
  private final boolean csdf;
  private final SimulateResponse.Builder reply = SimulateResponse.newBuilder();

  private Simulation(double limit, boolean csdf) {
    this.limit = limit;
    this.csdf = csdf;
  }

  static SimulateResponse of(SimulateRequest request) {
    CalibrationTarget target = request.getCalibration().getSettings().getTarget();
    if (target == CalibrationTarget.CALIBRATION_TARGET_SRGB) {
      throw new BadInputException("Only a GSDF or CSDF calibration has a test to fail.");
    }
    return new Simulation(
            BenchService.limitPercent(request.hasLimitPercent(), request.getLimitPercent()),
            target == CalibrationTarget.CALIBRATION_TARGET_CSDF)
        .run(request);
  }

  private SimulateResponse run(SimulateRequest request) {
    double halfLife =
        request.hasHalfLifeHours() ? request.getHalfLifeHours() : USUAL_HALF_LIFE_HOURS;
    if (!(halfLife >= 100 && halfLife <= 1e7)) {
      throw new BadInputException(
          "The half-life must be from 100 to 10000000 hours, not " + Text.number(halfLife) + ".");
    }
    BuildCalibrationResponse stored = request.getCalibration();
    CalibrationInUse calibration = CalibrationInUse.of(stored);
    Measurements measurements =
        MeasurementMessages.read(
            ReadingsInput.newBuilder().setMeasurements(stored.getMeasurements()).build());
    List<String> notes =
        new ArrayList<>(Conditions.notes(measurements, stored.getMeasurements().getMeter()));
    RoomLight given = measurements.roomLight();
    RoomLight room = given == null ? RoomLight.ofLuminance(0) : given;
    Display panel =
        CalibrationInUse.model(
            given == null ? measurements : measurements.relit(RoomLight.ofLuminance(0)), notes);
    Drifts drifts = new Drifts(panel, calibration.loaded(), room);
    reply.setHoldsNow(holds(point(0, drifts.unchanged())));

    double white = drifts.white();
    study(
        "white",
        "White (cd/m²)",
        white,
        0.25 * white,
        Math.min(2 * white, Gsdf.MAX_LUMINANCE - room.reflectedLuminance() - 1),
        drifts::withWhite);
    double ratio = drifts.contrastRatio();
    study(
        "contrast",
        "Contrast ratio",
        ratio,
        Math.max(1.5, ratio / 4),
        3 * ratio,
        drifts::withContrastRatio);
    double gamma = drifts.gamma();
    study("gamma", "Gamma", gamma, 0.85 * gamma, 1.15 * gamma, drifts::withGamma);
    double perUnit = Objects.requireNonNullElse(room.reflectionCoefficient(), 1.0);
    double light = room.reflectedLuminance();
    study(
        "room-light",
        room.reflectionCoefficient() == null ? "Reflected room light (cd/m²)" : "Room light (lux)",
        light / perUnit,
        0,
        (3 * light + 2 * white / ratio) / perUnit,
        value -> drifts.withRoomLight(value * perUnit));
    UnaryOperator<Rgb> exact = calibration.exact();
    if (exact == null) {
      notes.add("Bit depth was not studied, since the calibration has no link.icc.");
    } else {
      bits(
          stored.getSettings().getBits(),
          depth -> new Drifts(panel, pixel -> exact.apply(pixel).rounded(depth), room).unchanged());
      notes.add(
          "Each bit depth rounds link.icc plainly; a table with sub-pixel steps does better.");
    }
    study("age", "Age (hours)", 0, 0, 2 * halfLife, hours -> drifts.aged(hours / halfLife));
    notes.add(
        "Ageing is an assumption, not a measurement: a backlight with no stabilizer that loses half its light, and a further "
            + Text.number(100 * Drifts.YELLOWING)
            + "% of its blue, in "
            + Text.number(halfLife)
            + " hours.");
    reply.addAllNotes(notes.stream().distinct().toList());
    return reply
        .addAllReports(
            OutputFiles.reports(
                "simulation",
                request.getReportFormatsList(),
                () -> SimulationReport.of(reply.build(), measurements.source(), limit, csdf)))
        .build();
  }

  private void study(
      String name,
      String label,
      double nominal,
      double from,
      double to,
      DoubleFunction<Display> changed) {
    DriftStudy.Builder study =
        reply.addStudiesBuilder().setName(name).setLabel(label).setNominal(nominal);
    List<DriftPoint> below = side(nominal, from, changed);
    List<DriftPoint> above = side(nominal, to, changed);
    if (reply.getHoldsNow()) {
      boundary(nominal, below, changed).ifPresent(study::setFailsBelow);
      boundary(nominal, above, changed).ifPresent(study::setFailsAbove);
    }
    study.addAllPoints(
        Stream.of(below, List.of(point(nominal, changed.apply(nominal))), above)
            .flatMap(List::stream)
            .sorted(Comparator.comparingDouble(DriftPoint::getValue))
            .toList());
  }

  /** The points from beside the nominal value outwards. */
  private List<DriftPoint> side(double nominal, double end, DoubleFunction<Display> changed) {
    return IntStream.rangeClosed(1, end == nominal ? 0 : STEPS)
        .mapToDouble(i -> i == STEPS ? end : nominal + (end - nominal) * i / STEPS)
        .mapToObj(value -> point(value, changed.apply(value)))
        .toList();
  }

  private Optional<Double> boundary(
      double nominal, List<DriftPoint> outwards, DoubleFunction<Display> changed) {
    return outwards.stream()
        .filter(point -> !holds(point))
        .findFirst()
        .map(
            failing ->
                Boundary.between(
                    nominal,
                    failing.getValue(),
                    value -> holds(point(value, changed.apply(value)))));
  }

  private void bits(int nominal, IntFunction<Display> rounded) {
    DriftStudy.Builder study =
        reply.addStudiesBuilder().setName("bits").setLabel("Bit depth").setNominal(nominal);
    for (int depth = 6; depth <= 16; depth++) {
      DriftPoint point = point(depth, rounded.apply(depth));
      study.addPoints(point);
      if (!holds(point)) {
        study.setFailsBelow(depth + 1);
      }
    }
  }

  private DriftPoint point(double value, Display display) {
    GrayResponse grays =
        GrayResponse.of(
            IntStream.range(0, 18)
                .mapToDouble(i -> display.show(Rgb.gray(i / 17.0)).y())
                .toArray());
    DriftPoint.Builder point =
        DriftPoint.newBuilder()
            .setValue(value)
            .setGrayErrorPercent(100 * Math.max(grays.maxContrastError(), grays.maxJndStepError()));
    ColorSweeps sweeps = csdf ? ColorSweeps.of(display, 18) : null;
    if (sweeps != null) {
      point.setColorErrorPercent(100 * sweeps.maxDeviation());
    }
    return point.build();
  }

  private boolean holds(DriftPoint point) {
    return point.getGrayErrorPercent() <= limit
        && point.getColorErrorPercent() <= 100 * ColorSweeps.TOLERANCE;
  }
}
