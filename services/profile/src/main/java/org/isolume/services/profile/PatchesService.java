package org.isolume.services.profile;

import io.grpc.stub.StreamObserver;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.colorqa.AccuracyPatch;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.model.PatchProposal;
import org.isolume.core.model.SecondRound;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.targets.Target;
import org.isolume.services.common.Calls;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.PatchesGrpc;
import org.isolume.v1.ProposePatchesRequest;
import org.isolume.v1.ProposePatchesResponse;

/** The Patches gRPC service, which proposes patches to measure. */
public final class PatchesService extends PatchesGrpc.PatchesImplBase {
  @Override
  public void proposePatches(
      ProposePatchesRequest request, StreamObserver<ProposePatchesResponse> observer) {
    Calls.unary(
        observer,
        () ->
            ProposePatchesResponse.newBuilder()
                .addAllPatches(
                    patches(request).stream().map(MeasurementMessages::toMessage).toList())
                .build());
  }

  private static List<Rgb> patches(ProposePatchesRequest request) {
    if (request.hasCalibration()) {
      return secondRound(request.getCalibration(), request.getBudget());
    }
    return request.getColorAccuracy()
        ? AccuracyPatch.ALL.stream().map(AccuracyPatch::pixel).toList()
        : PatchProposal.of(request.getBudget());
  }

  private static List<Rgb> secondRound(BuildCalibrationResponse calibration, int budget) {
    if (calibration.getTableCount() != 256) {
      throw new BadInputException("The calibration holds no table of 256 entries.");
    }
    if (ProfileSettings.target(calibration.getSettings()) == Target.GSDF) {
      return SecondRound.of(
          new VideoLut(calibration.getTableList().stream().map(MeasurementMessages::drive).toList())
              ::apply,
          false,
          budget);
    }
    Pipeline link =
        calibration.getFilesList().stream()
            .filter(file -> file.getName().equals("link.icc"))
            .map(file -> IccProfile.read(file.getContent().toByteArray(), file.getName()).link())
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "This calibration's colours are in its link.icc, which is missing. Build it again without --table-only."));
    return SecondRound.of(
        pixel -> {
          double[] drive = link.apply(pixel.toArray());
          return Rgb.clamped(drive[0], drive[1], drive[2]);
        },
        true,
        budget);
  }
}
