package org.isolume.gateway.api;

import com.google.protobuf.Message;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.isolume.gateway.access.AccessControl;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.Rights;
import org.isolume.rpc.Callers;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.AuditReportsGrpc;
import org.isolume.v1.Caller;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.SheetsGrpc;

/**
 * The channel to the backend services. Checks the caller's role and {@link SiteScope}, sets a
 * default deadline and audits each call. A call made outside any request is Isolume's own, and is
 * not checked.
 */
public final class GuardedChannel extends Channel {
  private static final Duration DEFAULT_DEADLINE = Duration.ofMinutes(2);

  /** For work that reads a year's history of a whole fleet. */
  private static final Duration LONG_DEADLINE = Duration.ofMinutes(15);

  private static final Set<MethodDescriptor<?, ?>> LONG =
      Set.of(
          AuditReportsGrpc.getGetAuditReportMethod(),
          AuditReportsGrpc.getSignAuditReportMethod(),
          FleetGrpc.getCountPastStatesMethod(),
          SheetsGrpc.getImportInventoryMethod(),
          SheetsGrpc.getImportSheetMethod(),
          HistoryGrpc.getVerifyHistoryMethod());
  private static final Map<String, Rpc> RPCS =
      Rpcs.ALL.stream()
          .collect(Collectors.toMap(rpc -> rpc.method().getFullMethodName(), Function.identity()));
  private static final Set<MethodDescriptor<?, ?>> REVOKING =
      Set.of(
          InventoryGrpc.getMergeRecordsMethod(),
          InventoryGrpc.getUndoMergeMethod(),
          AccessGrpc.getRevokeTokenMethod(),
          AccessGrpc.getUpdateAccountMethod(),
          AccessGrpc.getChangePasswordMethod(),
          AccessGrpc.getEndProviderSessionsMethod(),
          AccessGrpc.getRevokeProviderSessionMethod(),
          AccessGrpc.getSignOutMethod());

  private final Channel services;
  private final AccessControl access;

  public GuardedChannel(Channel services, AccessControl access) {
    this.services = ClientInterceptors.intercept(services, new SavedFormsInterceptor());
    this.access = access;
  }

  @Override
  public <Q, R> ClientCall<Q, R> newCall(MethodDescriptor<Q, R> method, CallOptions options) {
    Rpc rpc = RPCS.get(method.getFullMethodName());
    Caller caller =
        rpc == null ? Callers.current() : Rights.narrowed(Callers.current(), rpc.requiredRole());
    boolean outside = !caller.equals(Callers.SYSTEM);
    if (outside && rpc == null) {
      throw Status.PERMISSION_DENIED
          .withDescription(method.getFullMethodName() + " has no role in the gateway's table.")
          .asRuntimeException();
    }
    boolean checked = outside && rpc != null && rpc.requiredRole() != RequiredRole.INTERNAL;
    if (checked && rpc != null) {
      access.require(caller, rpc.requiredRole(), rpc.name());
    }
    ClientCall<Q, R> call;
    // What is open to a stranger is open to a site's user too.
    boolean open = rpc != null && rpc.requiredRole() == RequiredRole.ANYONE;
    Context context = Callers.as(open ? caller.toBuilder().clearSiteIds().build() : caller);
    Context previous = context.attach();
    try {
      call = services.newCall(method, withDeadline(method, options));
    } finally {
      context.detach(previous);
    }
    if (REVOKING.contains(method)) {
      call = new Revoking<>(call);
    }
    if (!checked || rpc == null) {
      return call;
    }
    boolean limited = caller.getSiteIdsCount() > 0 && !open;
    if (limited) {
      call = new SiteScopedCall<>(call, caller, rpc.siteScope());
    }
    return limited || audited(rpc) ? new Audited<>(call, caller, rpc) : call;
  }

  @Override
  public String authority() {
    return services.authority();
  }

  public static boolean takesLong(MethodDescriptor<?, ?> method) {
    return LONG.contains(method);
  }

  private static CallOptions withDeadline(MethodDescriptor<?, ?> method, CallOptions options) {
    if (options.getDeadline() != null || method.getType() != MethodDescriptor.MethodType.UNARY) {
      return options;
    }
    Deadline asked = Context.current().getDeadline();
    return asked == null
        ? options.withDeadlineAfter(takesLong(method) ? LONG_DEADLINE : DEFAULT_DEADLINE)
        : options.withDeadline(asked);
  }

  /** The access service audits its own changes, in the transactions that make them. */
  private static boolean audited(Rpc rpc) {
    return rpc.audited() && !AccessGrpc.SERVICE_NAME.equals(rpc.method().getServiceName());
  }

  private final class Revoking<Q, R> extends SimpleForwardingClientCall<Q, R> {
    Revoking(ClientCall<Q, R> call) {
      super(call);
    }

    @Override
    public void start(Listener<R> listener, Metadata headers) {
      super.start(
          new SimpleForwardingClientCallListener<>(listener) {
            @Override
            public void onMessage(R reply) {
              access.onRevocation();
              super.onMessage(reply);
            }
          },
          headers);
    }
  }

  /** Ends only once its event is stored. Of a call that is not audited, only a refusal is. */
  private final class Audited<Q, R> extends SimpleForwardingClientCall<Q, R> {
    private final Caller caller;
    private final Rpc rpc;
    private final AuditSubject subject = new AuditSubject();

    Audited(ClientCall<Q, R> call, Caller caller, Rpc rpc) {
      super(call);
      this.caller = caller;
      this.rpc = rpc;
    }

    @Override
    public void sendMessage(Q request) {
      subject.note((Message) request);
      super.sendMessage(request);
    }

    @Override
    public void start(Listener<R> listener, Metadata headers) {
      super.start(
          new SimpleForwardingClientCallListener<>(listener) {
            @Override
            public void onMessage(R reply) {
              subject.note((Message) reply);
              super.onMessage(reply);
            }

            @Override
            public void onClose(Status status, Metadata trailers) {
              if (audited(rpc) || status.getCode() == Status.Code.PERMISSION_DENIED) {
                access.audit().record(caller, rpc.name(), subject.toString(), status.getCode());
              }
              super.onClose(status, trailers);
            }
          },
          headers);
    }
  }
}
