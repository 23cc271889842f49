package org.isolume.services.compliance.bench;

import io.grpc.stub.StreamObserver;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.common.Calls;
import org.isolume.services.compliance.check.LightMessages;
import org.isolume.v1.AnalyzeRequest;
import org.isolume.v1.AnalyzeResponse;
import org.isolume.v1.BenchGrpc;
import org.isolume.v1.PlanHardcopyRequest;
import org.isolume.v1.PlanHardcopyResponse;
import org.isolume.v1.SimulateRequest;
import org.isolume.v1.SimulateResponse;
import org.isolume.v1.StudyRoomLightRequest;
import org.isolume.v1.StudyRoomLightResponse;

/**
 * The Bench gRPC service: ramp analysis, room light studies, drift simulation and hardcopy plans.
 */
public final class BenchService extends BenchGrpc.BenchImplBase {
  @Override
  public void analyze(AnalyzeRequest request, StreamObserver<AnalyzeResponse> observer) {
    Calls.unary(observer, () -> Analysis.of(request));
  }

  @Override
  public void studyRoomLight(
      StudyRoomLightRequest request, StreamObserver<StudyRoomLightResponse> observer) {
    Calls.unary(observer, () -> RoomLightStudy.of(request));
  }

  @Override
  public void simulate(SimulateRequest request, StreamObserver<SimulateResponse> observer) {
    Calls.unary(observer, () -> Simulation.of(request));
  }

  @Override
  public void planHardcopy(
      PlanHardcopyRequest request, StreamObserver<PlanHardcopyResponse> observer) {
    Calls.unary(observer, () -> HardcopyPlan.of(request));
  }

  static double limitPercent(boolean given, double value) {
    if (given && !(value >= 1 && value <= 50)) {
      throw new BadInputException(
          "The limit must be from 1 to 50 percent, not " + Text.number(value) + ".");
    }
    return given ? value : LightMessages.PRIMARY_LIMIT;
  }
}
