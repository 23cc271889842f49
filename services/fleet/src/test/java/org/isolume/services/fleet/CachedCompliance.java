package org.isolume.services.fleet;

import io.grpc.stub.StreamObserver;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.isolume.services.common.Calls;
import org.isolume.services.compliance.check.ComplianceService;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.ListPoliciesRequest;
import org.isolume.v1.ListPoliciesResponse;
import org.isolume.v1.ReadMeasurementsRequest;
import org.isolume.v1.ReadMeasurementsResponse;

/**
 * The real Compliance service, asked once for each request, since tests repeat a few sets of
 * readings.
 */
final class CachedCompliance extends ComplianceGrpc.ComplianceImplBase {
  private final ComplianceService real = new ComplianceService();
  private final Map<CheckRequest, CheckResponse> known = new ConcurrentHashMap<>();

  @Override
  public void check(CheckRequest request, StreamObserver<CheckResponse> reply) {
    if (known.containsKey(request)) {
      Calls.unary(reply, () -> known.get(request));
      return;
    }
    real.check(
        request,
        new StreamObserver<>() {
          @Override
          public void onNext(CheckResponse result) {
            known.put(request, result);
            reply.onNext(result);
          }

          @Override
          public void onError(Throwable problem) {
            reply.onError(problem);
          }

          @Override
          public void onCompleted() {
            reply.onCompleted();
          }
        });
  }

  @Override
  public void readMeasurements(
      ReadMeasurementsRequest request, StreamObserver<ReadMeasurementsResponse> reply) {
    real.readMeasurements(request, reply);
  }

  @Override
  public void listPolicies(
      ListPoliciesRequest request, StreamObserver<ListPoliciesResponse> reply) {
    real.listPolicies(request, reply);
  }
}
