package org.isolume.benchmarks.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.isolume.daemon.central.Credentials;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.service.LocalServer;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.rpc.Channels;
import org.isolume.testing.Eventually;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.GetDaemonStatusRequest;
import org.isolume.v1.MeasurementGrpc;

/** {@code isolume serve} as a process of its own, and the daemons that report to it. */
final class Site implements AutoCloseable {
  private static final Pattern ADDRESS = Pattern.compile("--server (127\\.0\\.0\\.1:(\\d+))");

  private final List<String> launcher;
  private final Path folder;
  private final List<Process> processes = new CopyOnWriteArrayList<>();
  private final ManagedChannel channel;
  private final int port;

  /**
   * @param serve the words that start {@code isolume} for the server
   * @param launcher the same for a daemon
   */
  Site(List<String> serve, List<String> launcher, Path folder) throws IOException {
    this.launcher = launcher;
    this.folder = folder;
    Path data = folder.resolve("server");
    Process server =
        start(
            command(
                serve,
                "serve",
                "--data",
                data,
                "--grpc-port",
                0,
                "--http-port",
                0,
                "--dicom-port",
                0));
    MatchResult found =
        server
            .inputReader(UTF_8)
            .lines()
            .flatMap(line -> ADDRESS.matcher(line).results())
            .findFirst()
            .orElseThrow(() -> failed("serve"));
    port = Integer.parseInt(found.group(2));
    channel = Channels.open(found.group(1), null, Files.readString(data.resolve("token")).strip());
  }

  int port() {
    return port;
  }

  /** As the administrator. */
  Channel channel() {
    return channel;
  }

  /** Enrols a workstation that reaches the server at this address, and returns its settings. */
  Settings enrol(String name, String address) {
    ConfigFile file = new ConfigFile();
    file.set("data", folder.resolve(name).toString());
    file.set("name", name);
    Settings settings = Settings.of(file);
    String code =
        AccessGrpc.newBlockingStub(channel)
            .createEnrolment(CreateEnrolmentRequest.getDefaultInstance())
            .getCode();
    Credentials.enrol(settings, address, null, code);
    return settings;
  }

  ProcessBuilder daemon(Settings enrolled, String... settings) {
    ProcessBuilder command =
        command(
            launcher,
            "daemon",
            "--data",
            enrolled.data(),
            "--set",
            "name=" + enrolled.workstation().getHostName());
    Arrays.stream(settings).forEach(setting -> command.command().addAll(List.of("--set", setting)));
    return command;
  }

  Process start(ProcessBuilder command) throws IOException {
    Process process = command.start();
    processes.add(process);
    return process;
  }

  /** Waits for a daemon to say that it is running, and returns a channel to it. */
  ManagedChannel dial(Process daemon, Settings enrolled) throws IOException {
    if (daemon.inputReader(UTF_8).readLine() == null) {
      throw failed("daemon");
    }
    return LocalServer.dial(enrolled);
  }

  static DaemonStatus status(Channel daemon) {
    return MeasurementGrpc.newBlockingStub(daemon)
        .getDaemonStatus(GetDaemonStatusRequest.getDefaultInstance());
  }

  static void awaitDelivery(Channel daemon) {
    Eventually.holds(
        () ->
            assertThat(status(daemon))
                .matches(it -> it.getConnected() && it.getSpooledEvents() == 0));
  }

  @Override
  public void close() {
    channel.shutdownNow();
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }

  private ProcessBuilder command(List<String> start, Object... words) {
    List<String> command = new ArrayList<>(start);
    Arrays.stream(words).map(String::valueOf).forEach(command::add);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectError(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()));
    builder.environment().put("XDG_CONFIG_HOME", folder.toString());
    return builder;
  }

  private IllegalStateException failed(String command) {
    processes.forEach(Process::destroyForcibly);
    return new IllegalStateException(
        "'isolume "
            + command
            + "' did not start:\n"
            + new String(DurableFiles.read(folder.resolve("log")).orElseThrow(), UTF_8));
  }
}
