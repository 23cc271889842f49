package org.isolume.services.fleet.alerts;

import java.util.Optional;
import org.isolume.rpc.internal.ReasonCauses;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Alert;
import org.isolume.v1.DicomQueueReport;
import org.isolume.v1.DisplayState;
import org.isolume.v1.StateReason;

/** Keeps one open alert for each DICOM queue with a problem. Only its own gateway reports on it. */
final class QueueAlerts {
  private QueueAlerts() {}

  static void reconcile(Sql sql, DicomQueueReport report) {
    String queueId = RequestFields.name("The queue's ID", report.getDicomQueueId());
    Optional<Alert> open =
        sql
            .list(
                Sql.body(Alert.parser()),
                "select body from alert where display_id is null and closed_at is null for update")
            .stream()
            .filter(alert -> alert.getDicomQueueId().equals(queueId))
            .findFirst();
    if (report.getProblem().isEmpty()) {
      open.ifPresent(alert -> AlertRepository.close(sql, alert, ""));
      return;
    }
    StateReason reason =
        ReasonCauses.reason(
                StateReason.Code.DICOM_UNDELIVERED,
                DisplayState.Status.FAILED,
                RequestFields.text("The problem", report.getProblem()))
            .build();
    if (open.isPresent()) {
      AlertRepository.store(sql, open.get().toBuilder().setReason(reason).build());
      return;
    }
    AlertRepository.open(
        sql,
        Alert.newBuilder()
            .setId(RequestFields.newId())
            .setDicomQueueId(queueId)
            .setDisplayName(
                "DICOM queue " + RequestFields.name("The queue's name", report.getName()))
            .setPlace("The gateway")
            .setReason(reason)
            .setOpenedAt(Times.stamp(sql.now()))
            .build(),
        "");
  }
}
