package org.isolume.services.fleet.access;

import io.grpc.Status;
import java.util.Objects;
import org.isolume.rpc.Callers;
import org.isolume.rpc.RequestIds;
import org.isolume.services.fleet.chain.AuditChain;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.AuditEvent;
import org.isolume.v1.ListAuditEventsRequest;
import org.isolume.v1.ListAuditEventsResponse;

/** The audit trail, to which events are only ever added. {@link AuditChain} links them. */
final class Audit {
  private static final int DEFAULT_PAGE = 100;
  private static final int MAX_PAGE = 1_000;

  private Audit() {}

  /** Records an action of the current caller, in the transaction that performs it. */
  static void done(Sql sql, String action, String subject) {
    add(sql, Callers.current().getName(), action, subject, Status.Code.OK);
  }

  static void add(Sql sql, String actor, String action, String subject, Status.Code outcome) {
    add(
        sql,
        AuditEvent.newBuilder()
            .setActor(actor)
            .setAction(action)
            .setSubject(subject)
            .setOutcome(outcome.name())
            .setAddress(Callers.current().getAddress())
            .setRequestId(Objects.requireNonNullElse(RequestIds.current(), ""))
            .build());
  }

  static void add(Sql sql, AuditEvent event) {
    sql.update(
        "insert into audit_event (occurred_at, actor, action, subject, outcome, address,"
            + " request_id) values (?, ?, ?, ?, ?, ?, ?)",
        sql.now(),
        RequestFields.tidy(event.getActor()),
        RequestFields.tidy(event.getAction()),
        RequestFields.tidy(event.getSubject()),
        RequestFields.tidy(event.getOutcome()),
        RequestFields.tidy(event.getAddress()),
        RequestFields.tidy(event.getRequestId()));
    AuditChain.linkNew(sql);
  }

  static ListAuditEventsResponse list(Sql sql, ListAuditEventsRequest request) {
    RequestFields.range("The page size", request.getPageSize(), 0, MAX_PAGE);
    Where where =
        new Where()
            .equalIfGiven("actor", request.getActor())
            .andIf(request.getBeforeId() != 0, "id < ?", request.getBeforeId());
    int size = request.getPageSize() == 0 ? DEFAULT_PAGE : request.getPageSize();
    return ListAuditEventsResponse.newBuilder()
        .addAllEvents(
            sql.list(
                row ->
                    AuditEvent.newBuilder()
                        .setId(row.getLong("id"))
                        .setTime(Times.stamp(row.getLong("occurred_at")))
                        .setActor(row.getString("actor"))
                        .setAction(row.getString("action"))
                        .setSubject(row.getString("subject"))
                        .setOutcome(row.getString("outcome"))
                        .setAddress(row.getString("address"))
                        .setRequestId(row.getString("request_id"))
                        .build(),
                "select * from audit_event" + where.clause() + " order by id desc limit " + size,
                where.values()))
        .build();
  }
}
