package org.isolume.daemon.central;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.ManagedChannel;
import io.grpc.ProxyDetector;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.isolume.core.BadInputException;
import org.isolume.daemon.config.ComputerFolder;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.rpc.Channels;
import org.isolume.v1.EnrolRequest;
import org.isolume.v1.EnrolResponse;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.WorkstationInfo;
import org.jspecify.annotations.Nullable;

/**
 * The server address and token that enrolment gave this workstation. They are in a user's data
 * folder, for that user alone, or in the computer's folder, for all its users.
 *
 * @param proxy from the configuration, and never stored; null for what the environment says
 */
public record Credentials(
    String server,
    @Nullable Path ca,
    String workstationId,
    String token,
    @Nullable ProxyDetector proxy) {
  private static final String FILE = "credentials.v1";
  private static final String ATTEMPT = "enrolling";
  private static final String HOST_NAME = "host-name";
  private static final String CA = "ca.pem";
  private static final int DEADLINE_SECONDS = 120;
  private static final int MAX_TRIES = 8;

  /** The computer's credentials if it has them, and otherwise this user's. */
  public static Optional<Credentials> of(Settings settings) {
    return ofComputer(settings).or(() -> read(settings.data()));
  }

  /** Those made under another host name do not count, so a cloned disk does not clone them. */
  public static Optional<Credentials> ofComputer(Settings settings) {
    return Optional.ofNullable(settings.computer())
        .filter(
            folder ->
                DurableFiles.read(folder.resolve(HOST_NAME))
                    .filter(name -> new String(name, UTF_8).equalsIgnoreCase(Settings.hostName()))
                    .isPresent())
        .flatMap(Credentials::read);
  }

  /** Whether a folder holds any, even such as this user may not read. */
  public static boolean areIn(Path folder) {
    return Files.exists(folder.resolve(FILE));
  }

  /** Reads the stored credentials; empty until the workstation is enrolled. */
  public static Optional<Credentials> read(Path data) {
    return DurableFiles.read(data.resolve(FILE))
        .map(content -> new String(content, UTF_8).lines().toList())
        .filter(lines -> lines.size() == 4)
        .map(
            lines ->
                new Credentials(
                    lines.get(0),
                    lines.get(1).isEmpty() ? null : Path.of(lines.get(1)),
                    lines.get(2),
                    lines.get(3),
                    null));
  }

  /**
   * Exchanges a code for one user's credentials, and keeps a copy of the certificate authority. If
   * the reply is lost, the same code can be tried again.
   */
  public static Credentials enrol(
      Settings settings, String server, @Nullable Path ca, String code) {
    Path data = settings.data();
    Credentials made = exchange(data, settings, server, ca, code);
    if (ca != null) {
      DurableFiles.write(data.resolve(CA), DurableFiles.read(ca).orElseThrow());
      made = made.trusting(data.resolve(CA));
    }
    DurableFiles.write(data.resolve(FILE), made.content());
    DurableFiles.delete(data.resolve(ATTEMPT));
    return made;
  }

  /** The same for the whole computer. The certificate authority is copied to where all can read. */
  public static Credentials enrolComputer(
      Path folder, Settings settings, String server, @Nullable Path ca, String code) {
    Credentials made = exchange(DurableFiles.folderForAll(folder), settings, server, ca, code);
    if (ca != null) {
      DurableFiles.writeForAll(folder.resolve(CA), DurableFiles.read(ca).orElseThrow());
      made = made.trusting(folder.resolve(CA));
    }
    ComputerFolder.state(folder, made.workstationId).create();
    DurableFiles.writeForAll(folder.resolve(FILE), made.content());
    DurableFiles.writeForAll(folder.resolve(HOST_NAME), Settings.hostName().getBytes(UTF_8));
    DurableFiles.delete(folder.resolve(ATTEMPT));
    return made;
  }

  /** The attempt's key is stored first, so a folder that cannot be written wastes no use. */
  private static Credentials exchange(
      Path folder, Settings settings, String server, @Nullable Path ca, String code) {
    WorkstationInfo info = settings.workstation();
    EnrolRequest request =
        EnrolRequest.newBuilder()
            .setCode(code.strip())
            .setWorkstation(info)
            // A key that a failed attempt left in a disk image is then another on each clone.
            .setAttemptKey(DurableFiles.secret(folder.resolve(ATTEMPT)) + info.getHostName())
            .build();
    ManagedChannel channel = open(server, ca, null, settings.proxy());
    try {
      for (int tries = 1; ; tries++) {
        try {
          EnrolResponse reply =
              EnrolmentGrpc.newBlockingStub(channel)
                  .withDeadlineAfter(DEADLINE_SECONDS, TimeUnit.SECONDS)
                  .enrol(request);
          return new Credentials(
              server, ca, reply.getWorkstationId(), reply.getToken(), settings.proxy());
        } catch (StatusRuntimeException e) {
          if (tries == MAX_TRIES || !isBusy(e.getStatus())) {
            throw e;
          }
          LockSupport.parkNanos(
              TimeUnit.MILLISECONDS.toNanos(ThreadLocalRandom.current().nextLong(125L << tries)));
        }
      }
    } finally {
      channel.shutdownNow();
    }
  }

  /** A status with a cause is a failure to connect, and not the server's answer. */
  private static boolean isBusy(Status status) {
    return status.getCause() == null
        && (status.getCode() == Status.Code.UNAVAILABLE
            || status.getCode() == Status.Code.RESOURCE_EXHAUSTED);
  }

  private byte[] content() {
    String authority = ca == null ? "" : ca.toAbsolutePath().toString();
    return String.join("\n", server, authority, workstationId, token).getBytes(UTF_8);
  }

  /**
   * Returns a copy with the server, certificate authority and proxy that the configuration names.
   */
  public Credentials with(Settings settings) {
    return new Credentials(
        Objects.requireNonNullElse(settings.server(), server),
        settings.ca() == null ? ca : settings.ca(),
        workstationId,
        token,
        settings.proxy());
  }

  private Credentials trusting(Path authority) {
    return new Credentials(server, authority, workstationId, token, proxy);
  }

  ManagedChannel open() {
    return open(server, ca, token, proxy);
  }

  @Override
  public String toString() {
    return "workstation " + workstationId + " at " + server;
  }

  private static ManagedChannel open(
      String server, @Nullable Path ca, @Nullable String token, @Nullable ProxyDetector proxy) {
    try {
      return Channels.openThroughProxy(server, ca, token, proxy);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }
}
