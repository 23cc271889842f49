package org.isolume.services.fleet.access;

import io.grpc.Context;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.ApiToken;
import org.isolume.v1.EnrolRequest;
import org.isolume.v1.EnrolResponse;
import org.isolume.v1.EnrolmentCode;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.Role;

/**
 * The Enrolment gRPC service, which exchanges a code for a workstation's token.
 *
 * <p>A code's row is locked while a use is counted and added, so it never enrols more than its
 * number, whichever replicas are asked.
 */
public final class EnrolmentService extends EnrolmentGrpc.EnrolmentImplBase {
  /** A shorter key could be guessed by somebody who has seen the used code. */
  private static final int MIN_ATTEMPT_KEY = 16;

  private static final String UNKNOWN = "The enrolment code is unknown, used or expired.";

  private final Database database;

  /** A crowd on one code waits here, and not for its lock with all the database's connections. */
  private final Semaphore turns = new Semaphore(4, true);

  public EnrolmentService(Database database) {
    this.database = database;
  }

  @Override
  public void enrol(EnrolRequest request, StreamObserver<EnrolResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          turns.acquireUninterruptibly();
          try {
            if (Context.current().isCancelled()) {
              throw Status.CANCELLED.asRuntimeException();
            }
            return database.write(sql -> redeem(sql, request));
          } finally {
            turns.release();
          }
        });
  }

  private static EnrolResponse redeem(Sql sql, EnrolRequest request) {
    String hash = Secrets.hashOfCode(request.getCode());
    EnrolmentCode code = EnrolmentCodes.lock(sql, hash).orElseThrow(() -> refused(UNKNOWN));
    if (code.hasRevokeTime()) {
      throw refused("The enrolment code has been revoked.");
    }
    String key = request.getAttemptKey();
    String attemptHash = key.length() < MIN_ATTEMPT_KEY ? null : Secrets.hash(key);
    List<String> earlier =
        attemptHash == null
            ? List.of()
            : sql.texts(
                "select token_id from enrolment_use where code_hash = ? and attempt_hash = ?",
                hash,
                attemptHash);
    String secret = Secrets.token();
    String tokenId;
    if (!earlier.isEmpty()) {
      tokenId = earlier.get(0);
      if (sql.update(
              "update api_token set secret_hash = ? where id = ? and revoked_at is null",
              Secrets.hash(secret),
              tokenId)
          == 0) {
        throw refused(UNKNOWN);
      }
    } else if (code.getUsed() < code.getUses()) {
      tokenId =
          issue(sql, code, RequestFields.tidy(request.getWorkstation().getHostName()), secret);
      sql.update(
          "insert into enrolment_use (token_id, code_hash, attempt_hash) values (?, ?, ?)",
          tokenId,
          hash,
          attemptHash);
    } else {
      throw refused(
          code.getUses() == 1
              ? UNKNOWN
              : "The enrolment code is used up: it has enrolled its %s workstations."
                  .formatted(code.getUses()));
    }
    ApiToken token = Tokens.get(sql, tokenId);
    Audit.add(
        sql,
        "workstation:" + token.getName(),
        "Enrolment/Enrol",
        "workstation_id=%s token_id=%s enrolment_id=%s"
            .formatted(token.getWorkstationId(), tokenId, code.getId()),
        Status.Code.OK);
    return EnrolResponse.newBuilder()
        .setWorkstationId(token.getWorkstationId())
        .setToken(secret)
        .build();
  }

  /** A host name is only a claim, so it never takes over a workstation that has the same one. */
  private static String issue(Sql sql, EnrolmentCode code, String hostName, String secret) {
    String name = hostName.isEmpty() ? "unnamed" : hostName;
    String workstation =
        code.getWorkstationId().isEmpty()
            ? Workstations.create(sql, name, code.getRoomId())
            : code.getWorkstationId();
    sql.update(
        "update api_token set revoked_at = ? where workstation_id = ? and revoked_at is null",
        sql.now(),
        workstation);
    return Tokens.insert(
        sql,
        ApiToken.newBuilder()
            .setName(name)
            .setRole(Role.ROLE_WORKSTATION)
            .setWorkstationId(workstation)
            .setCreatedBy(code.getCreatedBy())
            .build(),
        secret);
  }

  private static StatusRuntimeException refused(String why) {
    return Status.UNAUTHENTICATED.withDescription(why).asRuntimeException();
  }
}
