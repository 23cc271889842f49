package org.isolume.benchmarks.fleet;

import io.grpc.Channel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.isolume.cli.Isolume;
import org.isolume.gateway.LocalServices;
import org.isolume.services.compliance.check.ComplianceService;
import org.isolume.services.fleet.FleetApplication;
import org.isolume.services.fleet.FleetSettings;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.testing.Postgres;
import org.isolume.testing.Programs;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.Role;

/** PostgreSQL, two fleet replicas and a gateway, each a process of its own on loopback. */
final class FleetCluster implements AutoCloseable {
  private static final List<String> REPLICAS = List.of("127.0.0.2", "127.0.0.3");
  private static final String GATEWAY = "127.0.0.1";

  private final Path folder = Files.createTempDirectory("isolume-fleet");
  private final Postgres postgres = new Postgres();
  private final DatabaseSettings settings =
      new DatabaseSettings(postgres.newDatabase(), Postgres.USER, Postgres.PASSWORD);
  private final String serviceToken = UUID.randomUUID().toString();
  private final int fleetPort = freePort();
  private final int grpcPort = freePort();
  private final int httpPort = freePort();
  private final Map<String, Process> processes = new ConcurrentHashMap<>();
  private final LocalServices local = new LocalServices();
  private final FleetApplication inside =
      FleetApplication.open(new FleetSettings(settings, null), local.channel(), local.channel());
  private final AtomicBoolean closed = new AtomicBoolean();

  FleetCluster() throws IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    local.add(inside.services());
    local.add(List.of(new ComplianceService().bindService()));
    // One name for both replicas, as a headless service gives in Kubernetes.
    Files.write(
        folder.resolve("hosts"),
        Stream.concat(
                REPLICAS.stream().map(address -> address + " fleet.test"),
                Stream.of(GATEWAY + " localhost"))
            .toList());
    REPLICAS.forEach(this::launch);
    launch(GATEWAY);
    REPLICAS.forEach(this::awaitListening);
    awaitListening(GATEWAY);
  }

  /** For setting up only: the fleet's services inside this process, with no background jobs. */
  Channel inside() {
    return local.channel();
  }

  Database database() {
    return inside.database();
  }

  Connection connect() throws SQLException {
    return DriverManager.getConnection(settings.url(), settings.user(), settings.password());
  }

  String grpc() {
    return GATEWAY + ":" + grpcPort;
  }

  URI http(String path) {
    return URI.create("http://" + GATEWAY + ":" + httpPort + path);
  }

  String token(Role role) {
    return AccessGrpc.newBlockingStub(inside())
        .createToken(CreateTokenRequest.newBuilder().setName("benchmark").setRole(role).build())
        .getSecret();
  }

  long replicaResidentMegabytes() {
    return REPLICAS.stream().mapToLong(this::residentMegabytes).max().orElseThrow();
  }

  long gatewayResidentMegabytes() {
    return residentMegabytes(GATEWAY);
  }

  void killAndRestartReplica() {
    killAndRestart(REPLICAS.get(0));
  }

  void killAndRestartGateway() {
    killAndRestart(GATEWAY);
  }

  void crashAndRestartDatabase() {
    postgres.crash();
    postgres.start();
  }

  /** Waits, and fails if a server has died or the time is up. */
  void await(String what, Duration timeout, BooleanSupplier done) {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() > deadline || !processes.values().stream().allMatch(Process::isAlive)) {
        throw new IllegalStateException("Gave up waiting until " + what + ".");
      }
      Main.pause(Duration.ofMillis(100));
    }
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      processes.values().forEach(process -> process.destroyForcibly().onExit().join());
      inside.close();
      local.close();
      postgres.close();
      Programs.run("rm", "-r", folder);
    }
  }

  private void killAndRestart(String address) {
    Objects.requireNonNull(processes.get(address)).destroyForcibly().onExit().join();
    launch(address);
    awaitListening(address);
  }

  private long residentMegabytes(String address) {
    return Long.parseLong(
            Programs.run(
                    "ps", "-o", "rss=", "-p", Objects.requireNonNull(processes.get(address)).pid())
                .out()
                .strip())
        / 1024;
  }

  private void launch(String address) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-Djdk.net.hosts.file=" + folder.resolve("hosts"),
                "-cp",
                System.getProperty("java.class.path"),
                Isolume.class.getName(),
                "serve"));
    command.addAll(
        address.equals(GATEWAY)
            ? List.of(
                "gateway",
                "--fleet-server",
                "http://fleet.test:" + fleetPort,
                "--http-port",
                "" + httpPort,
                "--rate-limit",
                "100000")
            : List.of("fleet", "--database", settings.url(), "--database-user", settings.user()));
    command.addAll(
        List.of(
            "--bind",
            address,
            "--grpc-port",
            "" + port(address),
            "--data",
            folder.resolve("data").toString()));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder
        .environment()
        .putAll(
            Map.of(
                "ISOLUME_TOKEN", serviceToken, "ISOLUME_DATABASE_PASSWORD", settings.password()));
    try {
      processes.put(address, builder.start());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void awaitListening(String address) {
    await(
        address + " listens",
        Duration.ofMinutes(5),
        () -> {
          try (Socket socket = new Socket(address, port(address))) {
            return socket.isConnected();
          } catch (IOException e) {
            return false;
          }
        });
  }

  private int port(String address) {
    return address.equals(GATEWAY) ? grpcPort : fleetPort;
  }

  /** Below the range from which connections get their ports, or one could take it during a kill. */
  private static int freePort() {
    while (true) {
      try (ServerSocket free =
          new ServerSocket(
              ThreadLocalRandom.current().nextInt(20_000, 30_000),
              1,
              InetAddress.getLoopbackAddress())) {
        return free.getLocalPort();
      } catch (IOException taken) {
        Main.pause(Duration.ofMillis(1));
      }
    }
  }
}
