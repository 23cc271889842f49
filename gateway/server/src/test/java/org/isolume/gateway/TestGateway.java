package org.isolume.gateway;

import io.grpc.BindableService;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isolume.core.internal.PublicAddress;
import org.isolume.gateway.access.AccessSettings;
import org.isolume.gateway.config.Binding;
import org.isolume.gateway.config.GatewaySettings;
import org.isolume.rpc.Callers;
import org.isolume.rpc.Channels;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.ApiToken;
import org.isolume.v1.AuditEvent;
import org.isolume.v1.AuthenticateRequest;
import org.isolume.v1.Caller;
import org.isolume.v1.RecordAuditEventResponse;
import org.isolume.v1.RevokeTokenRequest;
import org.isolume.v1.Role;
import org.isolume.v1.WhoAmIRequest;

/** A gateway before stand-ins for the services. A token's secret, ID and name are one word. */
final class TestGateway implements AutoCloseable {
  static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final Map<String, Role> credentials = new ConcurrentHashMap<>();
  private final List<ManagedChannel> channels = new CopyOnWriteArrayList<>();
  private final LocalServices services = new LocalServices();
  final Gateway gateway;

  TestGateway(Path data, int requestsPerSecond, List<?> moduleSettings, BindableService... behind) {
    services.add(List.of(new Store().bindService()));
    services.add(Arrays.stream(behind).map(BindableService::bindService).toList());
    AccessSettings access = new AccessSettings(null, Map.of(), requestsPerSecond);
    gateway =
        Gateway.start(
            new GatewaySettings(
                new Binding("127.0.0.1", null, null), 0, 0, data, access, PublicAddress.UNKNOWN),
            services.channel(),
            () -> true,
            moduleSettings);
  }

  /** Good as a token and as a session. */
  String grant(String name, Role role) {
    credentials.put(name, role);
    return name;
  }

  boolean isGranted(String name) {
    return credentials.containsKey(name);
  }

  ManagedChannel channel(String token) {
    ManagedChannel channel = Channels.open("127.0.0.1:" + gateway.grpcPort(), null, token);
    channels.add(channel);
    return channel;
  }

  HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + gateway.httpPort() + path));
  }

  HttpRequest.Builder request(String token, String path) {
    return request(path).header("Authorization", "Bearer " + token);
  }

  static HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  @Override
  public void close() {
    channels.forEach(ManagedChannel::shutdownNow);
    gateway.close();
    services.close();
  }

  static <T> void answer(StreamObserver<T> observer, T reply) {
    observer.onNext(reply);
    observer.onCompleted();
  }

  private final class Store extends AccessGrpc.AccessImplBase {
    @Override
    public void authenticate(AuthenticateRequest request, StreamObserver<Caller> reply) {
      String name = request.getToken() + request.getSession();
      Role role = credentials.get(name);
      if (role == null) {
        reply.onError(Status.NOT_FOUND.asException());
      } else {
        answer(reply, Caller.newBuilder().setName(name).setRole(role).build());
      }
    }

    @Override
    public void whoAmI(WhoAmIRequest request, StreamObserver<Caller> reply) {
      answer(reply, Callers.current());
    }

    @Override
    public void revokeToken(RevokeTokenRequest request, StreamObserver<ApiToken> reply) {
      credentials.remove(request.getId());
      answer(reply, ApiToken.getDefaultInstance());
    }

    @Override
    public void recordAuditEvent(AuditEvent event, StreamObserver<RecordAuditEventResponse> reply) {
      answer(reply, RecordAuditEventResponse.getDefaultInstance());
    }
  }
}
