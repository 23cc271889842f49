package org.isolume.services.profile;

import com.google.protobuf.ByteString;
import io.grpc.stub.StreamObserver;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.isolume.core.BadInputException;
import org.isolume.core.camera.Assessment;
import org.isolume.core.camera.Assessment.Patch;
import org.isolume.core.camera.Chart;
import org.isolume.core.camera.ChartLight;
import org.isolume.core.camera.Illuminant;
import org.isolume.core.camera.Lamp;
import org.isolume.core.camera.PatchPicture;
import org.isolume.core.camera.Photo;
import org.isolume.core.camera.Point;
import org.isolume.core.camera.Rendering;
import org.isolume.core.color.Lab;
import org.isolume.core.profile.ProfileWriter;
import org.isolume.core.readings.ChartFile;
import org.isolume.core.readings.SpectrumFile;
import org.isolume.services.common.Calls;
import org.isolume.services.common.OutputFiles;
import org.isolume.v1.AssessCameraRequest;
import org.isolume.v1.AssessCameraResponse;
import org.isolume.v1.CameraGrpc;
import org.isolume.v1.ChartColor;
import org.isolume.v1.ChartDifference;
import org.isolume.v1.ChartErrors;
import org.isolume.v1.ChartPatch;
import org.isolume.v1.PhotoPoint;
import org.isolume.v1.SceneViewing;

/**
 * The Camera gRPC service, which measures a camera's colour error and fits a profile that corrects
 * it.
 */
public final class CameraService extends CameraGrpc.CameraImplBase {
  private static final double SUN_AND_SHADE_LUMINANCE = 781;
  private static final double GRAY_WORLD_PERCENT = 20;

  @Override
  public void assessCamera(
      AssessCameraRequest request, StreamObserver<AssessCameraResponse> observer) {
    Calls.unary(observer, () -> assess(request));
  }

  private static AssessCameraResponse assess(AssessCameraRequest request) {
    ChartLight light = light(request);
    Illuminant referenceWhite = Illuminant.named(or(request.getReferenceWhite(), "D50"));
    Rendering rendering = rendering(request.getRendering());
    String referenceName = or(request.getReferenceName(), "The reference");
    ChartFile reference = ChartFile.read(referenceName, request.getReference().toByteArray());
    Photo photo =
        Photo.read(request.getPhoto().toByteArray(), or(request.getPhotoName(), "the photograph"));
    Assessment assessment =
        Assessment.of(
            photo,
            Chart.of(reference, light, referenceWhite),
            request.getCornersList().stream().map(at -> new Point(at.getX(), at.getY())).toList(),
            request.getFlat().isEmpty()
                ? null
                : Photo.read(
                    request.getFlat().toByteArray(),
                    or(request.getFlatName(), "the flat photograph")),
            request.getSkin());
    byte[] picture = PatchPicture.of(photo, assessment);
    AssessCameraResponse.Builder reply = figures(assessment);
    boolean usable = reply.getFaultsCount() == 0 || request.getForce();
    if (usable) {
      byte[] profile =
          assessment
              .correction()
              .toProfile(new ProfileWriter(4, LocalDate.now(ZoneOffset.UTC)), light);
      reply.addFiles(
          OutputFiles.file(
              "camera.icc", "application/vnd.iccprofile", ByteString.copyFrom(profile)));
    }
    reply.addFiles(OutputFiles.file("patches.png", "image/png", ByteString.copyFrom(picture)));
    if (reference.kind() != ChartFile.Kind.SPECTRA
        && (!request.getLamp().isEmpty() || !request.getIlluminant().isEmpty())
        && !light.equals(referenceWhite)) {
      reply.addWarnings(
          "The reference has no spectra, so its colours under "
              + light.label()
              + " are only adapted from its own white.");
    }
    if (usable && request.hasRendering()) {
      byte[] rendered = rendering.render(photo, assessment.correction(), light);
      reply.addFiles(OutputFiles.file("rendered.png", "image/png", ByteString.copyFrom(rendered)));
    }
    String origin =
        switch (reference.kind()) {
          case SPECTRA -> "spectra under " + light.label();
          case LAB -> "Lab under " + referenceWhite;
          case XYZ -> "XYZ under " + referenceWhite;
        };
    return reply
        .addAllReports(
            OutputFiles.reports(
                "camera",
                request.getReportFormatsList(),
                () -> CameraReport.of(reply, photo, referenceName + ": " + origin, picture)))
        .build();
  }

  private static ChartLight light(AssessCameraRequest request) {
    if (request.getLamp().isEmpty()) {
      return Illuminant.named(or(request.getIlluminant(), "D65"));
    }
    if (!request.getIlluminant().isEmpty()) {
      throw new BadInputException("Give an illuminant or a lamp's spectrum, and not both.");
    }
    String name = or(request.getLampName(), "the spectrum");
    return new Lamp(name, SpectrumFile.read(name, request.getLamp().toByteArray()));
  }

  private static AssessCameraResponse.Builder figures(Assessment assessment) {
    List<Patch> patches = assessment.patches();
    return AssessCameraResponse.newBuilder()
        .addAllPatches(patches.stream().map(CameraService::message).toList())
        .setBefore(errors(patches, Patch::photographed))
        .setAfter(errors(patches, Patch::leftOut))
        .setFitted(errors(patches, Patch::fitted))
        .setSkinBefore(errors(assessment.skinPatches(), Patch::photographed))
        .setSkinAfter(errors(assessment.skinPatches(), Patch::leftOut))
        .addAllFaults(assessment.faults())
        .addAllCorners(assessment.corners().stream().map(CameraService::message).toList())
        .setUnevennessPercent(100 * assessment.unevenness())
        .addAllWarnings(assessment.warnings());
  }

  private static Rendering rendering(SceneViewing viewing) {
    double background = or(viewing.getBackgroundPercent(), GRAY_WORLD_PERCENT);
    return new Rendering(
        or(viewing.getAdaptingLuminance(), SUN_AND_SHADE_LUMINANCE),
        background,
        or(viewing.getShadowBackgroundPercent(), background));
  }

  private static ChartErrors errors(List<Patch> patches, Function<Patch, Lab> color) {
    List<ChartDifference> all =
        patches.stream().map(patch -> difference(patch.reference(), color.apply(patch))).toList();
    return ChartErrors.newBuilder()
        .setMedian(
            summary(
                all, sorted -> (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2))
        .setMean(summary(all, sorted -> Arrays.stream(sorted).sum() / sorted.length))
        .setMax(summary(all, sorted -> sorted[sorted.length - 1]))
        .build();
  }

  private static ChartDifference.Builder summary(
      List<ChartDifference> all, ToDoubleFunction<double[]> ofSorted) {
    return ChartDifference.newBuilder()
        .setDeltaEAb(
            ofSorted.applyAsDouble(
                all.stream().mapToDouble(ChartDifference::getDeltaEAb).sorted().toArray()))
        .setCiede2000(
            ofSorted.applyAsDouble(
                all.stream().mapToDouble(ChartDifference::getCiede2000).sorted().toArray()));
  }

  private static ChartDifference difference(Lab reference, Lab color) {
    return ChartDifference.newBuilder()
        .setDeltaEAb(reference.deltaEab(color))
        .setCiede2000(reference.deltaE2000(color))
        .build();
  }

  private static ChartPatch message(Patch patch) {
    return ChartPatch.newBuilder()
        .setName(patch.name())
        .setCentre(message(patch.sample().centre()))
        .setSamplePixels(patch.sample().side())
        .addAllRgb(Arrays.stream(patch.sample().rgb().toArray()).boxed().toList())
        .setReference(message(patch.reference()))
        .setPhotographed(message(patch.photographed()))
        .setBefore(difference(patch.reference(), patch.photographed()))
        .setAfter(difference(patch.reference(), patch.leftOut()))
        .setLight(patch.light())
        .setClipped(patch.sample().clipped())
        .build();
  }

  private static PhotoPoint message(Point point) {
    return PhotoPoint.newBuilder().setX(point.x()).setY(point.y()).build();
  }

  private static ChartColor message(Lab color) {
    return ChartColor.newBuilder().setL(color.l()).setA(color.a()).setB(color.b()).build();
  }

  private static String or(String given, String otherwise) {
    return given.isEmpty() ? otherwise : given;
  }

  private static double or(double given, double otherwise) {
    return given == 0 ? otherwise : given;
  }
}
