package org.isolume.integration.serve;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isolume.cli.serve.RunningServer;
import org.isolume.cli.serve.ServeOptions;
import org.isolume.gateway.http.RouteDescription;
import org.isolume.rpc.Channels;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateAccountRequest;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.EnrolRequest;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.Role;
import picocli.CommandLine;

/** {@code isolume serve} inside the test's process, on free ports. Start one for a test class. */
public final class Product implements AutoCloseable {
  /** Of the account admin, and of those that {@link #account} makes. */
  public static final String PASSWORD = "correct horse battery";

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final RunningServer server;
  private final Map<Role, String> tokens = new ConcurrentHashMap<>();
  private final List<ManagedChannel> channels = new CopyOnWriteArrayList<>();

  private Product(RunningServer server) {
    this.server = server;
  }

  /** With more of the command's flags, as their string forms. */
  public static Product start(Path data, Object... flags) {
    return start(Map.of("ISOLUME_ADMIN_PASSWORD", PASSWORD), data, flags);
  }

  public static Product start(Map<String, String> environment, Path data, Object... flags) {
    ServeOptions options = new ServeOptions();
    CommandLine line =
        new CommandLine(options)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setOverwrittenOptionsAllowed(true);
    List<String> words = new ArrayList<>(List.of("--grpc-port", "0", "--data", data.toString()));
    if (line.getCommandSpec().findOption("--dicom-port") != null) {
      words.addAll(List.of("--dicom-port", "0"));
    }
    Arrays.stream(flags).map(String::valueOf).forEach(words::add);
    line.parseArgs(words.toArray(String[]::new));
    return new Product(RunningServer.start(options, environment));
  }

  /** What the command prints. */
  public List<String> lines() {
    return server.lines();
  }

  /** For {@code --server}. */
  public String grpc() {
    String first = lines().get(0);
    return first.substring(first.lastIndexOf(' ') + 1);
  }

  public URI http(String path) {
    return URI.create(server.site() + path);
  }

  public List<RouteDescription> routes() {
    return server.gateway().routes();
  }

  /** Reaches every service as Isolume itself, without passing a door. */
  public Channel inside() {
    return server.gateway().channel();
  }

  /** The same each time. A workstation's comes from enrolling one. */
  public String token(Role role) {
    return tokens.computeIfAbsent(
        role,
        unused ->
            role == Role.ROLE_WORKSTATION
                ? EnrolmentGrpc.newBlockingStub(inside())
                    .enrol(EnrolRequest.newBuilder().setCode(enrolmentCode()).build())
                    .getToken()
                : access()
                    .createToken(
                        CreateTokenRequest.newBuilder().setName(role.name()).setRole(role).build())
                    .getSecret());
  }

  public String enrolmentCode() {
    return access().createEnrolment(CreateEnrolmentRequest.getDefaultInstance()).getCode();
  }

  public void account(String name, Role role) {
    access()
        .createAccount(
            CreateAccountRequest.newBuilder()
                .setName(name)
                .setRole(role)
                .setPassword(PASSWORD)
                .build());
  }

  /** Through the gRPC door. */
  public Channel channel(Role role) {
    return channel(token(role));
  }

  /** A null token presents none. */
  public Channel channel(String token) {
    ManagedChannel channel = Channels.open(grpc(), null, token);
    channels.add(channel);
    return channel;
  }

  public HttpRequest.Builder request(Role role, String path) {
    return HttpRequest.newBuilder(http(path)).header("Authorization", "Bearer " + token(role));
  }

  public static HttpResponse<String> send(HttpRequest.Builder request) {
    return send(request, BodyHandlers.ofString());
  }

  public static <T> HttpResponse<T> send(
      HttpRequest.Builder request, HttpResponse.BodyHandler<T> body) {
    try {
      return HTTP.send(request.build(), body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private AccessGrpc.AccessBlockingStub access() {
    return AccessGrpc.newBlockingStub(inside());
  }

  @Override
  public void close() {
    channels.forEach(ManagedChannel::shutdownNow);
    server.close();
  }
}
