package org.isolume.gateway.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.isolume.gateway.LocalServices;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.AuthenticateRequest;
import org.isolume.v1.Caller;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CredentialCacheTest {
  private static final Credential PACS = new Credential("token:pacs", false);
  private static final Credential OLD = new Credential("token:old", false);
  private static final Credential ANN = new Credential("ann", true);

  private final Set<String> revoked = ConcurrentHashMap.newKeySet();
  private final LocalServices fleet = new LocalServices();
  private final CredentialCache credentials =
      new CredentialCache(fleet.channel(), new AccessSettings(null, Map.of(), 1));

  @BeforeEach
  void everyoneHasCalledOnceAndOneIsThenRevoked() {
    var store =
        new AccessGrpc.AccessImplBase() {
          @Override
          public void authenticate(AuthenticateRequest request, StreamObserver<Caller> reply) {
            String name = request.getToken() + request.getSession();
            if (revoked.contains(name)) {
              reply.onError(Status.NOT_FOUND.asException());
            } else {
              Caller.Kind kind =
                  request.getToken().isEmpty() ? Caller.Kind.ACCOUNT : Caller.Kind.API_TOKEN;
              reply.onNext(Caller.newBuilder().setName(name).setKind(kind).build());
              reply.onCompleted();
            }
          }
        };
    fleet.add(List.of(store.bindService()));
    List.of(PACS, OLD, ANN).forEach(held -> assertThat(credentials.holder(held)).isPresent());
    revoked.add(OLD.secret());
    credentials.invalidateAll();
  }

  @AfterEach
  void stop() {
    fleet.close();
  }

  @Test
  void anOutageKeepsOnlyTheProgramsThatWereGoodJustBeforeIt() {
    credentials.refreshPrograms();
    fleet.close();
    credentials.invalidateAll();
    assertThat(credentials.holder(PACS)).isPresent();
    for (Credential other : List.of(OLD, ANN, new Credential("token:new", false))) {
      assertThatThrownBy(() -> credentials.holder(other)).hasMessageContaining("UNAVAILABLE");
    }
  }

  @Test
  void hangingUpIsNotAnOutage() {
    Context.CancellableContext request = Context.current().withCancellation();
    request.cancel(null);
    assertThatThrownBy(() -> request.run(() -> credentials.holder(OLD)))
        .hasMessageContaining("UNAVAILABLE");
    assertThat(credentials.holder(OLD)).isEmpty();
  }
}
