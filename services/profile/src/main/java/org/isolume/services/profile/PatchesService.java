package org.isolume.services.profile;

import io.grpc.stub.StreamObserver;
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
                    PatchProposal.of(request.getBudget()).stream()
                        .map(MeasurementMessages::toMessage)
                        .toList())
                .build());
  }
}
