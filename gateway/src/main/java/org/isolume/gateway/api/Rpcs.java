package org.isolume.gateway.api;

import static org.isolume.gateway.access.Permit.ADMINISTRATOR;
import static org.isolume.gateway.access.Permit.ANYONE;
import static org.isolume.gateway.access.Permit.ANY_ROLE;
import static org.isolume.gateway.access.Permit.INTERNAL;
import static org.isolume.gateway.access.Permit.PHYSICIST;
import static org.isolume.gateway.access.Permit.VIEWER;
import static org.isolume.gateway.access.Permit.WORKSTATION;
import static org.isolume.gateway.api.Rpc.rpc;

import java.util.List;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.BenchGrpc;
import org.isolume.v1.CameraGrpc;
import org.isolume.v1.ClutGrpc;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.DicomQueueServiceGrpc;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.PatchesGrpc;
import org.isolume.v1.PresentationStateServiceGrpc;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.WorkstationsGrpc;

/** Every RPC with the role that it needs and its REST route. One that is not here is refused. */
public final class Rpcs {
  public static final List<Rpc> ALL =
      List.of(
          // Compliance
          rpc(ComplianceGrpc.getCheckMethod(), VIEWER)
              .post("/check", "Judges readings against a policy."),
          rpc(ComplianceGrpc.getListPoliciesMethod(), VIEWER)
              .get("/check/policies", "Lists the built-in policies."),
          rpc(ComplianceGrpc.getReadMeasurementsMethod(), VIEWER)
              .post("/check/readings", "Parses a file of readings."),

          // Bench
          rpc(BenchGrpc.getAnalyzeMethod(), VIEWER)
              .post("/analyze", "Gives primary stability, JND counts, FIT and LUM."),
          rpc(BenchGrpc.getStudyRoomLightMethod(), VIEWER)
              .post("/room-light", "Finds how far the room's light may change."),
          rpc(BenchGrpc.getSimulateMethod(), VIEWER)
              .post("/simulate", "Finds how far a display may drift before its calibration fails."),
          rpc(BenchGrpc.getPlanHardcopyMethod(), VIEWER)
              .post("/hardcopy", "Gives a printer's target densities, table and conformance."),

          // Profile
          rpc(ProfileGrpc.getRebuildCalibrationMethod(), PHYSICIST)
              .post("/profile/rebuild", "Builds a calibration again for other room light."),
          rpc(ProfileGrpc.getBuildCalibrationMethod(), PHYSICIST)
              .post("/profile", "Builds a calibration's LUT and ICC profiles from readings."),
          rpc(PatchesGrpc.getProposePatchesMethod(), PHYSICIST)
              .post("/profile/patches", "Proposes the patches to measure."),
          rpc(CameraGrpc.getAssessCameraMethod(), PHYSICIST)
              .post("/camera", "Measures a camera's colour error from a photograph of a chart."),

          // Clut
          rpc(ClutGrpc.getRegisterTransformMethod(), VIEWER)
              .post("/transforms", "Registers a colour transform."),
          rpc(ClutGrpc.getApplyMethod(), VIEWER).post("/apply", "Transforms one frame of pixels."),
          rpc(ClutGrpc.getApplyTilesMethod(), VIEWER),

          // Fleet

          // Workstations
          rpc(EnrolmentGrpc.getEnrolMethod(), ANYONE),
          rpc(WorkstationsGrpc.getConnectMethod(), WORKSTATION),

          // DICOM
          rpc(PresentationStateServiceGrpc.getRecordPresentationStateMethod(), PHYSICIST)
              .post(
                  "/presentation-states",
                  "Indexes a presentation state that did not pass through the gateway."),
          rpc(PresentationStateServiceGrpc.getListPresentationStatesMethod(), VIEWER)
              .get("/presentation-states", "Lists presentation states, newest first."),
          rpc(PresentationStateServiceGrpc.getGetPresentationStateMethod(), VIEWER)
              .get(
                  "/presentation-states/{sop_instance_uid}",
                  "Gives the state of the displays that a presentation state was made on."),
          rpc(DicomQueueServiceGrpc.getListDicomQueuesMethod(), VIEWER)
              .get("/dicom/queues", "Shows what waits to be forwarded."),
          rpc(DicomQueueServiceGrpc.getRetryDicomQueuesMethod(), PHYSICIST)
              .post("/dicom/queues/retry", "Tries everything that waits again."),

          // Rendering

          // Access
          rpc(AccessGrpc.getWhoAmIMethod(), ANY_ROLE).get("/me", "Says who the caller is."),
          rpc(AccessGrpc.getChangePasswordMethod(), VIEWER)
              .post("/me/password", "Changes the caller's own password."),
          rpc(AccessGrpc.getCreateAccountMethod(), ADMINISTRATOR)
              .post("/accounts", "Makes an account."),
          rpc(AccessGrpc.getUpdateAccountMethod(), ADMINISTRATOR)
              .patch("/accounts/{name}", "Sets an account's role or password, or disables it."),
          rpc(AccessGrpc.getListAccountsMethod(), ADMINISTRATOR)
              .get("/accounts", "Lists the accounts."),
          rpc(AccessGrpc.getCreateTokenMethod(), ADMINISTRATOR)
              .post("/tokens", "Makes an API token."),
          rpc(AccessGrpc.getListTokensMethod(), ADMINISTRATOR).get("/tokens", "Lists the tokens."),
          rpc(AccessGrpc.getRevokeTokenMethod(), ADMINISTRATOR)
              .delete("/tokens/{id}", "Revokes a token."),
          rpc(AccessGrpc.getCreateEnrolmentMethod(), ADMINISTRATOR)
              .post("/enrolments", "Makes a code with which one daemon can enrol."),
          rpc(AccessGrpc.getListAuditEventsMethod(), ADMINISTRATOR)
              .get("/audit", "Reads the audit trail, newest first."),
          rpc(AccessGrpc.getSignInMethod(), INTERNAL),
          rpc(AccessGrpc.getSignOutMethod(), INTERNAL),
          rpc(AccessGrpc.getAuthenticateMethod(), INTERNAL),
          rpc(AccessGrpc.getRecordAuditEventMethod(), INTERNAL));

  private Rpcs() {}
}
