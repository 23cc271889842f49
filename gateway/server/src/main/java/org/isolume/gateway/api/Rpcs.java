package org.isolume.gateway.api;

import static org.isolume.gateway.access.RequiredRole.ADMINISTRATOR;
import static org.isolume.gateway.access.RequiredRole.ANYONE;
import static org.isolume.gateway.access.RequiredRole.ANY_ROLE;
import static org.isolume.gateway.access.RequiredRole.CLINICIAN;
import static org.isolume.gateway.access.RequiredRole.INTERNAL;
import static org.isolume.gateway.access.RequiredRole.PHYSICIST;
import static org.isolume.gateway.access.RequiredRole.PHYSICIST_OR_CLINICIAN;
import static org.isolume.gateway.access.RequiredRole.STATES;
import static org.isolume.gateway.access.RequiredRole.VIEWER;
import static org.isolume.gateway.access.RequiredRole.WORKSTATION;
import static org.isolume.gateway.api.Rpc.rpc;

import java.util.List;
import org.isolume.rpc.ClutMethods;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.AlertsGrpc;
import org.isolume.v1.ArchiveGrpc;
import org.isolume.v1.AuditReportsGrpc;
import org.isolume.v1.BenchGrpc;
import org.isolume.v1.CameraGrpc;
import org.isolume.v1.CheckLinksGrpc;
import org.isolume.v1.ClutGrpc;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.DicomQueueServiceGrpc;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.FollowUpsGrpc;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.MeterTrustGrpc;
import org.isolume.v1.PatchesGrpc;
import org.isolume.v1.PatternsGrpc;
import org.isolume.v1.PresentationStateServiceGrpc;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.RenderingGrpc;
import org.isolume.v1.SheetsGrpc;
import org.isolume.v1.StudiesReadGrpc;
import org.isolume.v1.SurveyGrpc;
import org.isolume.v1.TasksGrpc;
import org.isolume.v1.WorkstationsGrpc;

/**
 * Every RPC with the role that it needs, its {@link SiteScope} and its REST route. One that is not
 * here is refused.
 */
public final class Rpcs {
  public static final List<Rpc> ALL =
      List.of(
          // Compliance
          rpc(ComplianceGrpc.getCheckMethod(), VIEWER)
              .anySite()
              .post("/check", "Judges readings against a policy."),
          rpc(ComplianceGrpc.getListPoliciesMethod(), VIEWER)
              .anySite()
              .get("/check/policies", "Lists the built-in policies."),
          rpc(ComplianceGrpc.getReadMeasurementsMethod(), VIEWER)
              .anySite()
              .post("/check/readings", "Parses a file of readings."),
          rpc(ComplianceGrpc.getReadFormMethod(), VIEWER)
              .anySite()
              .post("/check/form", "Guesses or edits the form of a sheet."),

          // Survey
          rpc(SurveyGrpc.getRunSurveyMethod(), VIEWER)
              .anySite()
              .post("/survey", "Judges every display in some files, and makes one report."),
          rpc(SurveyGrpc.getGetSurveyTemplateMethod(), VIEWER)
              .anySite()
              .get("/survey/template", "Gives a blank workbook for a survey."),

          // Bench
          rpc(BenchGrpc.getAnalyzeMethod(), VIEWER)
              .anySite()
              .post("/analyze", "Gives primary stability, JND counts, FIT and LUM."),
          rpc(BenchGrpc.getStudyRoomLightMethod(), VIEWER)
              .anySite()
              .post("/room-light", "Finds how far the room's light may change."),
          rpc(BenchGrpc.getSimulateMethod(), VIEWER)
              .anySite()
              .post("/simulate", "Finds how far a display may drift before its calibration fails."),
          rpc(BenchGrpc.getPlanHardcopyMethod(), VIEWER)
              .anySite()
              .post("/hardcopy", "Gives a printer's target densities, table and conformance."),

          // Meter trust
          rpc(MeterTrustGrpc.getCompareMetersMethod(), VIEWER)
              .anySite()
              .post(
                  "/meter-trust/compare", "Gives the bias, linearity and repeatability of meters."),
          rpc(MeterTrustGrpc.getDeriveCorrectionMethod(), VIEWER)
              .anySite()
              .post(
                  "/meter-trust/correction",
                  "Derives the correction from a sensor to a reference meter."),

          // Profile
          rpc(ProfileGrpc.getRebuildCalibrationMethod(), PHYSICIST)
              .anySite()
              .post("/profile/rebuild", "Builds a calibration again for other room light."),
          rpc(ProfileGrpc.getBuildCalibrationMethod(), PHYSICIST)
              .anySite()
              .post("/profile", "Builds a calibration's LUT and ICC profiles from readings."),
          rpc(PatchesGrpc.getProposePatchesMethod(), PHYSICIST)
              .anySite()
              .post("/profile/patches", "Proposes the patches to measure."),
          rpc(CameraGrpc.getAssessCameraMethod(), PHYSICIST)
              .anySite()
              .post("/camera", "Measures a camera's colour error from a photograph of a chart."),

          // Clut
          rpc(ClutGrpc.getRegisterTransformMethod(), VIEWER)
              .anySite()
              .post("/transforms", "Registers a colour transform."),
          rpc(ClutMethods.APPLY, VIEWER)
              .anySite()
              .post("/apply", "Transforms one frame of pixels."),
          rpc(ClutMethods.APPLY_TILES, VIEWER).anySite(),

          // Fleet
          rpc(FleetGrpc.getListDisplaysMethod(), VIEWER)
              .filteredBySite()
              .get(
                  "/displays", "Lists the displays with their states, what needs attention first."),
          rpc(FleetGrpc.getCountPastStatesMethod(), VIEWER)
              .filteredBySite()
              .get("/past-states", "Counts the displays in each state at past moments."),
          rpc(FleetGrpc.getGetDisplayMethod(), VIEWER)
              .bySite("display_id")
              .get("/displays/{display_id}", "Gives a display with its state, place and forecast."),
          rpc(FleetGrpc.getFindDisplayMethod(), VIEWER)
              .filteredBySite()
              .get("/display", "Finds a display by its ID, name or serial number."),
          rpc(FleetGrpc.getGetDisplayStateMethod(), STATES)
              .bySite("display_id")
              .get(
                  "/displays/{display_id}/state",
                  "Says whether a display is, or was, fit to read on."),
          rpc(FleetGrpc.getGetWorkstationStateMethod(), STATES)
              .filteredBySite()
              .get(
                  "/state",
                  "Says the same of a workstation, found by a DICOM name, host name or serial number.")
              .get(
                  "/workstations/{workstation_id}/state",
                  "Says the same of a workstation's displays."),
          rpc(FleetGrpc.getGetTrendMethod(), VIEWER)
              .bySite("display_id")
              .get(
                  "/displays/{display_id}/trend",
                  "Shows how a display drifts, and when it will fail."),
          rpc(InventoryGrpc.getSaveSiteMethod(), PHYSICIST)
              .bySite("id")
              .post("/sites", "Adds or replaces a site."),
          rpc(InventoryGrpc.getListSitesMethod(), VIEWER)
              .filteredBySite()
              .get("/sites", "Lists the sites."),
          rpc(InventoryGrpc.getSaveRoomMethod(), PHYSICIST)
              .bySite("site_id")
              .post("/rooms", "Adds or replaces a room."),
          rpc(InventoryGrpc.getListRoomsMethod(), VIEWER)
              .filteredBySite()
              .get("/rooms", "Lists the rooms."),
          rpc(InventoryGrpc.getSaveWorkstationMethod(), PHYSICIST)
              .bySite("room_id")
              .post("/workstations", "Adds or replaces a workstation."),
          rpc(InventoryGrpc.getUpdateWorkstationMethod(), PHYSICIST)
              .bySite("workstation_id")
              .patch("/workstations/{workstation_id}", "Changes some fields of a workstation."),
          rpc(InventoryGrpc.getGetWorkstationMethod(), VIEWER)
              .filteredBySite()
              .get("/workstations/{workstation_id}", "Gives a workstation."),
          rpc(InventoryGrpc.getListWorkstationsMethod(), VIEWER)
              .filteredBySite()
              .get("/workstations", "Lists the workstations."),
          rpc(InventoryGrpc.getSaveDisplayMethod(), PHYSICIST)
              .bySite("workstation_id")
              .post("/displays", "Adds or replaces a display."),
          rpc(InventoryGrpc.getUpdateDisplayMethod(), PHYSICIST)
              .bySite("display_id")
              .patch("/displays/{display_id}", "Changes some fields of a display."),
          rpc(InventoryGrpc.getUpdateMeterMethod(), PHYSICIST)
              .patch("/meters/{meter_id}", "Changes some fields of a meter."),
          rpc(InventoryGrpc.getSaveMeterMethod(), PHYSICIST)
              .post("/meters", "Adds or replaces a meter."),
          rpc(InventoryGrpc.getListMetersMethod(), VIEWER)
              .anySite()
              .get("/meters", "Lists the meters."),
          rpc(InventoryGrpc.getSetUsePolicyMethod(), PHYSICIST)
              .post("/policies", "Adds a version of the policy for one use."),
          rpc(InventoryGrpc.getListUsePoliciesMethod(), VIEWER)
              .anySite()
              .get("/policies", "Lists the policy for each use."),
          rpc(InventoryGrpc.getListMergesMethod(), VIEWER)
              .filteredBySite()
              .get("/merges", "Lists the records that are or may be one monitor or computer."),
          rpc(InventoryGrpc.getMergeRecordsMethod(), PHYSICIST)
              .filteredBySite()
              .post("/merges", "Merges two records, or says that they are two things."),
          rpc(InventoryGrpc.getUndoMergeMethod(), PHYSICIST)
              .filteredBySite()
              .post("/merges/undo", "Parts two records that were merged."),
          rpc(HistoryGrpc.getRecordRunMethod(), PHYSICIST)
              .bySite("display_id")
              .post("/displays/{display_id}/runs", "Judges readings and keeps them."),
          rpc(HistoryGrpc.getListRunsMethod(), VIEWER)
              .bySite("display_id")
              .get("/displays/{display_id}/runs", "Lists a display's runs."),
          rpc(HistoryGrpc.getGetRunMethod(), VIEWER)
              .bySite("run_id")
              .get("/runs/{run_id}", "Gives a run with its readings and tests."),
          rpc(HistoryGrpc.getListRunReadingsMethod(), VIEWER)
              .bySite("run_id")
              .get("/runs/{run_id}/readings", "Gives the readings that have arrived so far."),
          rpc(HistoryGrpc.getWatchRunMethod(), VIEWER)
              .bySite("run_id")
              .get("/runs/{run_id}/live", "Sends readings as they arrive."),
          rpc(HistoryGrpc.getRecordCalibrationMethod(), PHYSICIST)
              .bySite("display_id")
              .post(
                  "/displays/{display_id}/calibrations", "Says that a calibration was put in use."),
          rpc(HistoryGrpc.getGetCalibrationFileMethod(), VIEWER)
              .bySite("display_id")
              .get(
                  "/displays/{display_id}/calibration/{name}",
                  "Gives lut.csv, link.icc or another file of the calibration."),
          rpc(HistoryGrpc.getRecordRoomLightMethod(), PHYSICIST)
              .bySite("display_id")
              .post("/displays/{display_id}/room-light", "Records room light measured by hand."),
          rpc(HistoryGrpc.getListVisualTestsMethod(), VIEWER)
              .anySite()
              .get("/visual-tests", "Lists the guided visual tests."),
          rpc(HistoryGrpc.getRecordVisualTestMethod(), PHYSICIST)
              .bySite("display_id")
              .post("/displays/{display_id}/visual-tests", "Records the answers to a visual test."),
          rpc(HistoryGrpc.getSetBaselineMethod(), PHYSICIST)
              .bySite("display_id")
              .post("/displays/{display_id}/baseline", "Makes a run the display's baseline."),
          rpc(HistoryGrpc.getVoidRecordMethod(), PHYSICIST)
              .bySite("display_id")
              .post("/displays/{display_id}/voidings", "Voids a mistaken record, with a reason."),
          rpc(HistoryGrpc.getListHistoryMethod(), VIEWER)
              .bySite("display_id")
              .get("/displays/{display_id}/history", "Reads a display's history, newest first.")
              .get("/history", "Reads the history of everything but displays."),
          rpc(HistoryGrpc.getVerifyHistoryMethod(), PHYSICIST)
              .bySite("display_id")
              .post("/history/verify", "Works out every hash of the history again."),
          rpc(TasksGrpc.getCreateTaskMethod(), PHYSICIST)
              .bySite("display_id")
              .post("/tasks", "Asks a daemon to verify, calibrate or run a visual test."),
          rpc(TasksGrpc.getGetTaskMethod(), VIEWER)
              .bySite("task_id")
              .get("/tasks/{task_id}", "Gives a task."),
          rpc(TasksGrpc.getListTasksMethod(), VIEWER)
              .filteredBySite()
              .get("/tasks", "Lists the tasks."),
          rpc(TasksGrpc.getCancelTaskMethod(), PHYSICIST)
              .bySite("task_id")
              .post("/tasks/{task_id}/cancel", "Cancels a task."),
          rpc(TasksGrpc.getSaveScheduleMethod(), PHYSICIST)
              .bySite("site_id", "display_id")
              .post("/schedules", "Adds or replaces a schedule."),
          rpc(TasksGrpc.getListSchedulesMethod(), VIEWER)
              .filteredBySite()
              .get("/schedules", "Lists the schedules."),
          rpc(TasksGrpc.getDeleteScheduleMethod(), PHYSICIST)
              .bySite("schedule_id")
              .delete("/schedules/{schedule_id}", "Deletes a schedule."),
          rpc(AlertsGrpc.getListAlertsMethod(), VIEWER)
              .filteredBySite()
              .get("/alerts", "Lists the alerts."),
          rpc(AlertsGrpc.getAcknowledgeAlertMethod(), PHYSICIST)
              .bySite("alert_id")
              .post("/alerts/{alert_id}/acknowledge", "Acknowledges an alert."),
          rpc(AlertsGrpc.getSaveAlertRouteMethod(), ADMINISTRATOR)
              .bySite("site_id")
              .post("/alert-routes", "Adds or replaces a route for alerts."),
          rpc(AlertsGrpc.getListAlertRoutesMethod(), ADMINISTRATOR)
              .filteredBySite()
              .unaudited()
              .get("/alert-routes", "Lists the routes for alerts."),
          rpc(AlertsGrpc.getDeleteAlertRouteMethod(), ADMINISTRATOR)
              .bySite("route_id")
              .delete("/alert-routes/{route_id}", "Deletes a route for alerts."),
          rpc(AlertsGrpc.getTestAlertRouteMethod(), ADMINISTRATOR)
              .bySite("route_id")
              .post("/alert-routes/{route_id}/test", "Sends a test message along a route."),
          rpc(ArchiveGrpc.getExportFleetMethod(), ADMINISTRATOR)
              .get("/export", "Gives everything but secrets as a zip file."),
          rpc(ArchiveGrpc.getBackUpFleetMethod(), ADMINISTRATOR)
              .get("/backup", "Gives a backup as a zip file."),

          // Sheets
          rpc(SheetsGrpc.getImportSheetMethod(), PHYSICIST)
              .filteredBySite()
              .post("/import", "Keeps every display of a file, or says what that would do."),
          rpc(SheetsGrpc.getImportInventoryMethod(), PHYSICIST)
              .filteredBySite()
              .post("/inventory", "Adds and changes the places and displays of a spreadsheet."),
          rpc(SheetsGrpc.getSaveFormMethod(), PHYSICIST)
              .post("/forms", "Saves the form of a sheet."),
          rpc(SheetsGrpc.getListFormsMethod(), VIEWER)
              .anySite()
              .get("/forms", "Lists the saved forms."),
          rpc(SheetsGrpc.getDeleteFormMethod(), PHYSICIST)
              .delete("/forms/{name}", "Deletes a saved form."),

          // Follow-ups
          rpc(FollowUpsGrpc.getUpdateFollowUpMethod(), PHYSICIST)
              .bySite("display_id")
              .post(
                  "/displays/{display_id}/follow-up",
                  "Gives a failure an owner, a date or a note."),
          rpc(FollowUpsGrpc.getListFollowUpsMethod(), VIEWER)
              .bySite("display_ids")
              .get("/follow-ups", "Gives the newest follow-up of some displays."),

          // Audit reports
          rpc(AuditReportsGrpc.getGetAuditReportMethod(), VIEWER)
              .bySite("site_id")
              .get("/audit-report", "Gives the audit report for a site and a period."),
          rpc(AuditReportsGrpc.getGetAuditProgressMethod(), VIEWER)
              .bySite("site_id")
              .get("/audit-report/progress", "Tells how far an audit report has come."),
          rpc(AuditReportsGrpc.getSignAuditReportMethod(), PHYSICIST)
              .bySite("site_id")
              .post("/audit-report/sign-offs", "Signs an audit report off."),
          rpc(AuditReportsGrpc.getListAuditSignOffsMethod(), VIEWER)
              .bySite("site_id")
              .get("/audit-report/sign-offs", "Lists a site's signed audit reports."),

          // Checks by link
          rpc(CheckLinksGrpc.getCreateCheckLinkMethod(), PHYSICIST)
              .bySite("display_id")
              .post(
                  "/displays/{display_id}/check-links",
                  "Makes a link to a visual check in a browser."),
          rpc(CheckLinksGrpc.getListCheckLinksMethod(), VIEWER)
              .bySite("display_id")
              .get("/displays/{display_id}/check-links", "Lists a display's links."),
          rpc(CheckLinksGrpc.getRevokeCheckLinkMethod(), PHYSICIST)
              .bySite("display_id")
              .delete("/displays/{display_id}/check-links/{link}", "Revokes a link."),
          rpc(CheckLinksGrpc.getOpenCheckLinkMethod(), INTERNAL),
          rpc(CheckLinksGrpc.getStartLinkCheckMethod(), INTERNAL),
          rpc(CheckLinksGrpc.getAnswerLinkCheckMethod(), INTERNAL),

          // Workstations
          rpc(EnrolmentGrpc.getEnrolMethod(), ANYONE),
          rpc(WorkstationsGrpc.getConnectMethod(), WORKSTATION),

          // DICOM
          rpc(PresentationStateServiceGrpc.getRecordPresentationStateMethod(), PHYSICIST)
              .post(
                  "/presentation-states",
                  "Indexes a presentation state that did not pass through the gateway."),
          rpc(PresentationStateServiceGrpc.getListPresentationStatesMethod(), VIEWER)
              .filteredBySite()
              .get("/presentation-states", "Lists presentation states, newest first."),
          rpc(PresentationStateServiceGrpc.getGetPresentationStateMethod(), VIEWER)
              .filteredBySite()
              .get(
                  "/presentation-states/{sop_instance_uid}",
                  "Gives the state of the displays that a presentation state was made on."),
          rpc(StudiesReadGrpc.getRecordStudyReadMethod(), CLINICIAN)
              .post("/studies-read", "Records that a viewer has a study open."),
          rpc(StudiesReadGrpc.getListStudiesReadMethod(), PHYSICIST_OR_CLINICIAN)
              .alwaysAudited()
              .bySite("display_id")
              .get(
                  "/displays/{display_id}/studies-read",
                  "Lists the studies that were read on a display."),
          rpc(StudiesReadGrpc.getRecordSavedInstanceMethod(), INTERNAL),
          rpc(DicomQueueServiceGrpc.getListDicomQueuesMethod(), VIEWER)
              .get("/dicom/queues", "Shows what waits to be forwarded."),
          rpc(DicomQueueServiceGrpc.getRetryDicomQueuesMethod(), PHYSICIST)
              .post("/dicom/queues/retry", "Tries everything that waits again."),
          rpc(DicomQueueServiceGrpc.getRedirectDicomQueueMethod(), ADMINISTRATOR)
              .post(
                  "/dicom/queues/redirect",
                  "Moves undeliverable instances to another destination."),
          rpc(DicomQueueServiceGrpc.getExportDicomQueueMethod(), ADMINISTRATOR),
          rpc(DicomQueueServiceGrpc.getDeleteDicomQueueEntryMethod(), ADMINISTRATOR)
              .delete("/dicom/queues/{name}/{entry_id}", "Gives up one queued instance."),
          rpc(AlertsGrpc.getReportDicomQueueMethod(), INTERNAL),

          // Rendering
          rpc(RenderingGrpc.getRenderImageMethod(), VIEWER)
              .anySite()
              .post("/render", "Renders a DICOM image, as P-Values or for a display."),
          rpc(PatternsGrpc.getListPatternsMethod(), VIEWER)
              .anySite()
              .get("/patterns", "Lists the test patterns."),
          rpc(PatternsGrpc.getDrawPatternMethod(), VIEWER)
              .anySite()
              .get("/patterns/{name}", "Draws a test pattern."),
          rpc(PatternsGrpc.getScoreDailyCheckMethod(), VIEWER)
              .anySite()
              .post("/daily-check", "Scores the answers to a daily visual check."),

          // Access
          rpc(AccessGrpc.getWhoAmIMethod(), ANY_ROLE)
              .anySite()
              .get("/me", "Says who the caller is."),
          rpc(AccessGrpc.getChangePasswordMethod(), VIEWER)
              .anySite()
              .post("/me/password", "Changes the caller's own password."),
          rpc(AccessGrpc.getCreateAccountMethod(), ADMINISTRATOR)
              .post("/accounts", "Makes an account."),
          rpc(AccessGrpc.getUpdateAccountMethod(), ADMINISTRATOR)
              .patch("/accounts/{name}", "Sets an account's role or password, or disables it."),
          rpc(AccessGrpc.getCreateBrowserPassMethod(), ADMINISTRATOR)
              .post(
                  "/accounts/{name}/browser-passes",
                  "Lets a new browser sign in from a blocked address."),
          rpc(AccessGrpc.getListAccountsMethod(), ADMINISTRATOR)
              .get("/accounts", "Lists the accounts."),
          rpc(AccessGrpc.getCreateTokenMethod(), ADMINISTRATOR)
              .post("/tokens", "Makes an API token."),
          rpc(AccessGrpc.getListTokensMethod(), ADMINISTRATOR)
              .filteredBySite()
              .get("/tokens", "Lists the tokens."),
          rpc(AccessGrpc.getRevokeTokenMethod(), ADMINISTRATOR)
              .bySite("id")
              .delete("/tokens/{id}", "Revokes a token."),
          rpc(AccessGrpc.getCreateEnrolmentMethod(), ADMINISTRATOR)
              .bySite("room_id", "workstation_id", "site_id")
              .post("/enrolments", "Makes a code with which daemons can enrol."),
          rpc(AccessGrpc.getListEnrolmentsMethod(), ADMINISTRATOR)
              .unaudited()
              .filteredBySite()
              .get("/enrolments", "Lists the enrolment codes that have not expired."),
          rpc(AccessGrpc.getRevokeEnrolmentMethod(), ADMINISTRATOR)
              .bySite("enrolment_id")
              .delete("/enrolments/{enrolment_id}", "Revokes an enrolment code."),
          rpc(AccessGrpc.getListProviderSessionsMethod(), ADMINISTRATOR)
              .get("/sessions", "Lists the sessions of the identity provider's users."),
          rpc(AccessGrpc.getRevokeProviderSessionMethod(), ADMINISTRATOR)
              .delete("/sessions/{id}", "Ends one of those sessions."),
          rpc(AccessGrpc.getListAuditEventsMethod(), ADMINISTRATOR)
              .get("/audit", "Reads the audit trail, newest first."),
          rpc(AccessGrpc.getSignInMethod(), INTERNAL),
          rpc(AccessGrpc.getStartSessionMethod(), INTERNAL),
          rpc(AccessGrpc.getSignOutMethod(), INTERNAL),
          rpc(AccessGrpc.getBeginSessionCheckMethod(), INTERNAL),
          rpc(AccessGrpc.getFinishSessionCheckMethod(), INTERNAL),
          rpc(AccessGrpc.getEndProviderSessionsMethod(), INTERNAL),
          rpc(AccessGrpc.getAuthenticateMethod(), INTERNAL),
          rpc(AccessGrpc.getRecordAuditEventMethod(), INTERNAL));

  private Rpcs() {}
}
