package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.services.common.FileDisplays;
import org.isolume.v1.Ambient;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Metric;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ScreenSpot;
import org.isolume.v1.TestStatus;
import org.junit.jupiter.api.Test;

class IlluminanceLimitTest {
  @Test
  void reflectedLuminanceAndTheCoefficientGiveTheLuxWithOrWithoutAGrayRamp() {
    MeasurementSet.Builder ramp = MeasurementSet.newBuilder();
    for (int i = 0; i < 18; i++) {
      ramp.addReadingsBuilder()
          .setDrive(gray(i / 17.0))
          .setLuminance(GsdfRange.between(1, 400).luminanceAt(i / 17.0));
    }
    MeasurementSet.Builder spots = MeasurementSet.newBuilder();
    IntStream.rangeClosed(1, 9)
        .mapToObj(ScreenSpot::forNumber)
        .forEach(
            spot ->
                spots.addUniformityBuilder().setDrive(gray(0.8)).setLuminance(180).setSpot(spot));
    for (MeasurementSet.Builder set : List.of(ramp, spots)) {
      assertThat(status(set, 0.09)).isEqualTo(TestStatus.PASSED);
      assertThat(status(set, 0.11)).isEqualTo(TestStatus.FAILED);
    }
  }

  @Test
  void luxBesideAReflectedLuminanceOfZeroIsStillHeldToItsLimit() {
    String sheet =
        "Lamb (cd/m2),0\nIlluminance (lux),150\n\nddl,luminance\n"
            + IntStream.range(0, 18)
                .mapToObj(i -> 15 * i + "," + GsdfRange.between(1, 400).luminanceAt(i / 17.0))
                .collect(Collectors.joining("\n"));
    ReadingsFile.Builder file =
        ReadingsFile.newBuilder().setName("chair.csv").setContent(ByteString.copyFromUtf8(sheet));
    assertThat(status(ReadingsInput.newBuilder().setFile(file).build()))
        .isEqualTo(TestStatus.FAILED);
  }

  /** With a coefficient of 0.001. */
  private static TestStatus status(MeasurementSet.Builder set, double reflected) {
    return status(
        ReadingsInput.newBuilder()
            .setMeasurements(set)
            .setAmbient(
                Ambient.newBuilder()
                    .setReflectedLuminance(reflected)
                    .setReflectionCoefficient(0.001))
            .build());
  }

  /** Under a limit of 100 lux. */
  private static TestStatus status(ReadingsInput input) {
    CheckRequest request =
        CheckRequest.newBuilder()
            .setInput(input)
            .setPolicy(Policies.builtIn("din6868-157-dental-rk5"))
            .build();
    return CheckedDisplay.orRefusal(request, FileDisplays.read(input).get(0))
        .reply()
        .getTestsList()
        .stream()
        .filter(test -> test.getLimit().getMetric() == Metric.ILLUMINANCE)
        .findFirst()
        .orElseThrow()
        .getStatus();
  }

  private static DriveLevel gray(double level) {
    return DriveLevel.newBuilder().setRed(level).setGreen(level).setBlue(level).build();
  }
}
