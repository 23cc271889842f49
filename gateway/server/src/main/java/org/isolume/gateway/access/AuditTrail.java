package org.isolume.gateway.access;

import com.google.protobuf.TextFormat;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micrometer.core.instrument.Metrics;
import java.time.Duration;
import java.util.Objects;
import org.isolume.rpc.Callers;
import org.isolume.rpc.RequestIds;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.AuditEvent;
import org.isolume.v1.Caller;
import org.slf4j.LoggerFactory;

/** Sends what callers did to the fleet service's audit trail, or failing that to the log. */
public final class AuditTrail {
  private static final Duration DEADLINE = Duration.ofSeconds(10);

  private final AccessGrpc.AccessBlockingStub store;

  public AuditTrail(Channel services) {
    store = AccessGrpc.newBlockingStub(services);
  }

  /** Waits for the event to be stored, which goes on though the caller hangs up. */
  public void record(Caller caller, String action, String subject, Status.Code outcome) {
    AuditEvent event =
        AuditEvent.newBuilder()
            .setActor(caller.getName())
            .setAddress(caller.getAddress())
            .setAction(action)
            .setSubject(subject)
            .setOutcome(outcome.name())
            .setRequestId(Objects.requireNonNullElse(RequestIds.current(), ""))
            .build();
    try {
      // As Isolume itself, since the caller may be limited to sites.
      Callers.as(Callers.SYSTEM)
          .fork()
          .run(() -> store.withDeadlineAfter(DEADLINE).recordAuditEvent(event));
    } catch (StatusRuntimeException e) {
      Metrics.counter("isolume.gateway.audit.unstored").increment();
      LoggerFactory.getLogger(AuditTrail.class)
          .warn("Not stored in the audit trail: {}", TextFormat.shortDebugString(event));
    }
  }
}
