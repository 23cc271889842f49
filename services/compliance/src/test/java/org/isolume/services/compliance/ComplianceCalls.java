package org.isolume.services.compliance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.isolume.services.compliance.bench.BenchService;
import org.isolume.services.compliance.check.ComplianceService;
import org.isolume.services.compliance.meter.MeterTrustService;
import org.isolume.services.compliance.survey.SurveyService;
import org.isolume.services.profile.ProfileService;
import org.isolume.testing.InProcessServices;
import org.isolume.v1.Ambient;
import org.isolume.v1.BenchGrpc;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.MeterTrustGrpc;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.SurveyGrpc;

/** Stubs of this module's services in the test's own process, and the inputs that they take. */
public final class ComplianceCalls {
  private static final Channel CHANNEL =
      new InProcessServices(
              new ComplianceService(),
              new SurveyService(),
              new BenchService(),
              new MeterTrustService(),
              new ProfileService())
          .channel();
  public static final ComplianceGrpc.ComplianceBlockingStub COMPLIANCE =
      ComplianceGrpc.newBlockingStub(CHANNEL);
  public static final SurveyGrpc.SurveyBlockingStub SURVEY = SurveyGrpc.newBlockingStub(CHANNEL);
  public static final BenchGrpc.BenchBlockingStub BENCH = BenchGrpc.newBlockingStub(CHANNEL);
  public static final MeterTrustGrpc.MeterTrustBlockingStub METERS =
      MeterTrustGrpc.newBlockingStub(CHANNEL);

  private ComplianceCalls() {}

  public static ReadingsInput.Builder file(String name, String text) {
    return ReadingsInput.newBuilder()
        .setFile(ReadingsFile.newBuilder().setName(name).setContent(ByteString.copyFromUtf8(text)));
  }

  public static ReadingsInput.Builder file(Path path) throws IOException {
    return file(path.getFileName().toString(), Files.readString(path));
  }

  public static Ambient lux(double lux, double reflection) {
    return Ambient.newBuilder().setIlluminanceLux(lux).setReflectionCoefficient(reflection).build();
  }

  public static Ambient reflected(double luminance) {
    return Ambient.newBuilder().setReflectedLuminance(luminance).build();
  }

  /** What the profile service builds, for the studies that start from a calibration. */
  public static BuildCalibrationResponse calibration(BuildCalibrationRequest.Builder request) {
    return ProfileGrpc.newBlockingStub(CHANNEL).buildCalibration(request.build());
  }

  /** The call is refused as bad input, in one line. */
  public static void assertRefused(String words, Supplier<?> call) {
    assertThatThrownBy(call::get)
        .isInstanceOfSatisfying(
            StatusRuntimeException.class,
            e -> {
              assertThat(e.getStatus().getCode()).isEqualTo(Status.Code.INVALID_ARGUMENT);
              assertThat(e.getStatus().getDescription()).contains(words).hasLineCount(1);
            });
  }
}
