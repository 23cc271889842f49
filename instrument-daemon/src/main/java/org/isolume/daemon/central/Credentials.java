package org.isolume.daemon.central;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.ManagedChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.daemon.store.DurableFiles;
import org.isolume.rpc.Channels;
import org.isolume.v1.EnrolRequest;
import org.isolume.v1.EnrolResponse;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.WorkstationInfo;
import org.jspecify.annotations.Nullable;

/**
 * The server address and token that enrolment gave this workstation, in a file that only its user
 * can read.
 */
public record Credentials(String server, @Nullable Path ca, String workstationId, String token) {
  private static final String FILE = "credentials.v1";
  private static final String ATTEMPT = "enrolling";
  private static final int DEADLINE_SECONDS = 30;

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
                    lines.get(3)));
  }

  /**
   * Exchanges a one-time code for credentials. If the reply is lost, the same code can be tried
   * again.
   */
  public static Credentials enrol(
      Path data, String server, @Nullable Path ca, String code, WorkstationInfo info) {
    EnrolRequest request =
        EnrolRequest.newBuilder()
            .setCode(code.strip())
            .setWorkstation(info)
            .setAttemptKey(DurableFiles.secret(data.resolve(ATTEMPT)))
            .build();
    ManagedChannel channel = open(server, ca, null);
    try {
      EnrolResponse reply =
          EnrolmentGrpc.newBlockingStub(channel)
              .withDeadlineAfter(DEADLINE_SECONDS, TimeUnit.SECONDS)
              .enrol(request);
      String authority = ca == null ? "" : ca.toAbsolutePath().toString();
      DurableFiles.write(
          data.resolve(FILE),
          String.join("\n", server, authority, reply.getWorkstationId(), reply.getToken())
              .getBytes(UTF_8));
      DurableFiles.delete(data.resolve(ATTEMPT));
      return new Credentials(server, ca, reply.getWorkstationId(), reply.getToken());
    } finally {
      channel.shutdownNow();
    }
  }

  /**
   * Returns a copy with another server address or certificate authority. Null keeps the enrolled
   * value.
   */
  public Credentials at(@Nullable String newServer, @Nullable Path newCa) {
    return new Credentials(
        newServer == null ? server : newServer, newCa == null ? ca : newCa, workstationId, token);
  }

  ManagedChannel open() {
    return open(server, ca, token);
  }

  @Override
  public String toString() {
    return "workstation " + workstationId + " at " + server;
  }

  private static ManagedChannel open(String server, @Nullable Path ca, @Nullable String token) {
    try {
      return Channels.open(server, ca, token);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }
}
