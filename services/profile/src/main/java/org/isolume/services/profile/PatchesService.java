package org.isolume.services.profile;

import io.grpc.stub.StreamObserver;
import java.util.List;
import org.isolume.core.color.Rgb;
import org.isolume.core.colorqa.AccuracyPatch;
import org.isolume.core.model.PatchProposal;
import org.isolume.services.common.Calls;
import org.isolume.services.common.MeasurementMessages;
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
    return request.getColorAccuracy()
        ? AccuracyPatch.ALL.stream().map(AccuracyPatch::pixel).toList()
        : PatchProposal.of(request.getBudget());
  }
}
