package org.isolume.cli.common;

import io.grpc.ServerServiceDefinition;
import java.util.List;
import org.isolume.services.clut.ClutService;
import org.isolume.services.compliance.bench.BenchService;
import org.isolume.services.compliance.check.ComplianceService;
import org.isolume.services.compliance.meter.MeterTrustService;
import org.isolume.services.compliance.survey.SurveyService;
import org.isolume.services.profile.CameraService;
import org.isolume.services.profile.PatchesService;
import org.isolume.services.profile.ProfileService;
import org.isolume.v1.BenchGrpc;
import org.isolume.v1.CameraGrpc;
import org.isolume.v1.ClutGrpc;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.MeterTrustGrpc;
import org.isolume.v1.PatchesGrpc;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.SurveyGrpc;

/** The stateless services, each of which can run as a process of its own. */
public enum StatelessService {
  PROFILE(ProfileGrpc.SERVICE_NAME, PatchesGrpc.SERVICE_NAME, CameraGrpc.SERVICE_NAME),
  COMPLIANCE(
      ComplianceGrpc.SERVICE_NAME,
      SurveyGrpc.SERVICE_NAME,
      BenchGrpc.SERVICE_NAME,
      MeterTrustGrpc.SERVICE_NAME),
  CLUT(ClutGrpc.SERVICE_NAME);

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> contracts;

  StatelessService(String... contracts) {
    this.contracts = List.of(contracts);
  }

  public boolean implementsContract(String name) {
    return contracts.contains(name);
  }

  public List<ServerServiceDefinition> create() {
    return switch (this) {
      case PROFILE ->
          List.of(
              new ProfileService().bindService(),
              new PatchesService().bindService(),
              new CameraService().bindService());
      case COMPLIANCE ->
          List.of(
              new ComplianceService().bindService(),
              new SurveyService().bindService(),
              new BenchService().bindService(),
              new MeterTrustService().bindService());
      case CLUT -> List.of(new ClutService().bindService());
    };
  }
}
