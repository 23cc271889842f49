package org.isolume.daemon.external;

import io.grpc.Channel;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.qa.GrayResponse;
import org.isolume.daemon.external.GuidedRamp.VoidPassException;
import org.isolume.daemon.external.PatternSeries.Gray;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.Meter.Light;
import org.isolume.daemon.meter.MeterException;
import org.isolume.v1.Ambient;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.PatchReading;
import org.isolume.v1.Verdict;
import org.jspecify.annotations.Nullable;

/** A run on a display that Isolume cannot draw on. It guides a person, and watches the meter. */
public final class ExternalRun {
  private static final int PASSES = 3;

  /**
   * Where the illuminance comes from, when the room light is to be measured. With neither, there is
   * no reflection coefficient.
   */
  public record Illuminance(@Nullable Double statedLux, @Nullable DoubleSupplier meter) {
    public Illuminance {
      if (statedLux != null && meter != null) {
        throw new BadInputException("Give --lux or --lux-port, not both.");
      }
      if (statedLux != null && !(statedLux > 0 && statedLux <= 100_000)) {
        throw new BadInputException(
            "--lux is above 0 and at most 100000, not " + Text.number(statedLux) + ".");
      }
    }
  }

  private final Meter meter;
  private final boolean emulated;
  private final MeterGeometry geometry;
  private final Attendant attendant;
  private final LightWatch watch;

  public ExternalRun(Meter meter, boolean emulated, MeterGeometry geometry, Attendant attendant) {
    this.meter = meter;
    this.emulated = emulated;
    this.geometry = geometry;
    this.attendant = attendant;
    watch = new LightWatch(meter, attendant);
  }

  /**
   * Measures the series and judges it.
   *
   * @param template the policy, the reports and the room light
   * @param room null to keep the template's room light; otherwise that is measured after the grays
   */
  public CheckResponse verify(
      PatternSeries series, Channel services, CheckRequest template, @Nullable Illuminance room) {
    if (room != null) {
      requireTelescopic();
    }
    CheckRequest.Builder request = template.toBuilder();
    request.getInputBuilder().setGeometry(geometry);
    // Made-up readings first, so that a mistyped policy does not cost anyone's work.
    List<Gray> grays = series.grays();
    check(
        services,
        request.clone().clearReportFormats(),
        readings(
            grays, grays.stream().map(gray -> new Light(100 + 100 * gray.level(), null)).toList()));

    CheckRequest.Builder trial = request.clone().clearReportFormats();
    if (room != null) {
      trial.getInputBuilder().clearAmbient();
    }
    MeasurementSet.Builder readings =
        measure(
            series,
            unseenLight(template.getInput().getAmbient()),
            lights -> {
              Verdict verdict = check(services, trial, readings(grays, lights)).getVerdict();
              // Room light that is still to be measured can complete a verdict.
              return room == null ? verdict == Verdict.PASS : verdict != Verdict.FAIL;
            });
    if (room != null) {
      request.getInputBuilder().setAmbient(reflected(readings.getReadings(0).getLuminance(), room));
      readings.addNotes("The room light was measured on the screen, with the display off.");
    }
    return check(services, request, readings);
  }

  /** Measures the room light alone. */
  public Ambient roomLight(Illuminance room) {
    requireTelescopic();
    attendant.await(
        "With the display on and the room lit as for reading, aim the meter at the middle of the screen, and press Enter.");
    return reflected(meter.isManual() ? Double.MAX_VALUE : watch.steady().luminance(), room);
  }

  /**
   * Returns the readings from black to white.
   *
   * @param mayPass whether these lights could give a PASS, and so have to be confirmed
   */
  MeasurementSet.Builder measure(
      PatternSeries series, double addedLuminance, Predicate<List<Light>> mayPass) {
    for (int pass = 1; ; pass++) {
      GuidedRamp ramp = new GuidedRamp(series.grays(), watch, attendant, addedLuminance);
      try {
        List<Light> lights = ramp.measure();
        boolean confirming = mayPass.test(lights);
        if (confirming) {
          lights = confirmed(ramp, mayPass);
        }
        MeasurementSet.Builder readings = readings(series.grays(), lights);
        if (confirming) {
          readings.addNotes("Each pattern was confirmed by a separate showing, from white down.");
        }
        readings.addNotes(
            "A person showed the "
                + series
                + " patterns with the display's own software, so the result holds for that software.");
        if (series == PatternSeries.SMPTE) {
          readings.addNotes(coarseResponse(lights, addedLuminance));
        }
        meter
            .identity()
            .getCorrectionsList()
            .forEach(each -> readings.addNotes("The readings are corrected by " + each + "."));
        return readings.addAllNotes(ramp.notes());
      } catch (VoidPassException e) {
        if (pass == PASSES) {
          throw new MeterException(e.getMessage() + " There is no verdict.", e);
        }
        attendant.tell(e.getMessage() + " Starting again.");
      }
    }
  }

  /**
   * Two lights that count as the same can still differ by enough to hide a flaw. So each pass is
   * judged alone, and if their verdicts differ, each gray is the median of three.
   */
  private List<Light> confirmed(GuidedRamp ramp, Predicate<List<Light>> mayPass) {
    attendant.tell("A pass needs each pattern a second time, from white down to black.");
    List<Light> second = ramp.measureDownwards();
    if (mayPass.test(second) == mayPass.test(ramp.lights())) {
      return ramp.lights();
    }
    attendant.tell("The two passes give different verdicts. Once more, from white down to black.");
    List<Light> third = ramp.measureDownwards();
    List<Light> first = ramp.lights();
    return IntStream.range(0, first.size())
        .mapToObj(
            i ->
                Stream.of(first.get(i), second.get(i), third.get(i))
                    .sorted(Comparator.comparingDouble(Light::luminance))
                    .toList()
                    .get(1))
        .toList();
  }

  private Ambient reflected(double lit, Illuminance room) {
    return new GuidedRoomLight(watch, attendant).measure(lit, room.statedLux(), room.meter());
  }

  private void requireTelescopic() {
    if (geometry != MeterGeometry.METER_GEOMETRY_TELESCOPIC) {
      throw new BadInputException(
          "A meter against the screen shuts the room light out. Measuring it needs a telescopic meter; say --telescopic if this is one.");
    }
  }

  private double unseenLight(Ambient ambient) {
    return geometry == MeterGeometry.METER_GEOMETRY_TELESCOPIC
        ? 0
        : ambient.hasReflectedLuminance()
            ? ambient.getReflectedLuminance()
            : ambient.getIlluminanceLux() * ambient.getReflectionCoefficient();
  }

  private static String coarseResponse(List<Light> lights, double addedLuminance) {
    GrayResponse response =
        GrayResponse.of(
            lights.stream().mapToDouble(light -> light.luminance() + addedLuminance).toArray());
    return Text.format(
        "At SMPTE's 11 levels the contrast error is %.1f%% and the JND step error %.1f%%. The squares lie apart, so these include the screen's unevenness.",
        100 * response.maxContrastError(), 100 * response.maxJndStepError());
  }

  private MeasurementSet.Builder readings(List<Gray> grays, List<Light> lights) {
    MeasurementSet.Builder set =
        MeasurementSet.newBuilder()
            .setSource("guided run on an external screen")
            .setMeter(meter.identity().toBuilder().setEmulated(emulated));
    for (int i = 0; i < grays.size(); i++) {
      double level = grays.get(i).level();
      PatchReading.Builder reading =
          set.addReadingsBuilder().setRow(i + 1).setLuminance(lights.get(i).luminance());
      reading.getDriveBuilder().setRed(level).setGreen(level).setBlue(level);
      Chromaticity color = lights.get(i).chromaticity();
      if (color != null) {
        reading.getChromaticityBuilder().setX(color.x()).setY(color.y());
      }
    }
    return set;
  }

  private static CheckResponse check(
      Channel services, CheckRequest.Builder request, MeasurementSet.Builder readings) {
    request.getInputBuilder().setMeasurements(readings);
    return ComplianceGrpc.newBlockingStub(services).check(request.build());
  }
}
