package org.isolume.gateway.api;

import com.google.protobuf.Message;
import io.grpc.ClientCall;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.Objects;
import org.isolume.gateway.access.AccessControl;
import org.isolume.v1.Caller;
import org.jspecify.annotations.Nullable;

/**
 * A call by someone who is limited to some sites. If the RPC's {@link SiteScope} does not admit it,
 * no request is sent, and it ends with PERMISSION_DENIED.
 */
final class SiteScopedCall<Q, R> extends SimpleForwardingClientCall<Q, R> {
  private final Caller caller;
  private final SiteScope scope;
  private volatile @Nullable Status refusal;

  SiteScopedCall(ClientCall<Q, R> call, Caller caller, SiteScope scope) {
    super(call);
    this.caller = caller;
    this.scope = scope;
  }

  @Override
  public void start(Listener<R> listener, Metadata headers) {
    super.start(
        new SimpleForwardingClientCallListener<>(listener) {
          @Override
          public void onClose(Status status, Metadata trailers) {
            super.onClose(Objects.requireNonNullElse(refusal, status), trailers);
          }
        },
        headers);
    if (scope.kind() == SiteScope.Kind.CLOSED) {
      refuse("");
    }
  }

  @Override
  public void sendMessage(Q request) {
    if (refusal == null && !scope.admits((Message) request)) {
      refuse(", or a " + String.join(" or ", scope.fields()) + " within their sites");
    }
    if (refusal == null) {
      super.sendMessage(request);
    }
  }

  @Override
  public void halfClose() {
    if (refusal == null) {
      super.halfClose();
    }
  }

  private void refuse(String otherwise) {
    refusal = AccessControl.needsWholeFleet(caller, otherwise);
    super.cancel("Outside the caller's sites", null);
  }
}
