package org.isolume.services.fleet.access;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.StreamObserver;
import org.isolume.core.BadInputException;
import org.isolume.rpc.Callers;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.ApiToken;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.EnrolRequest;
import org.isolume.v1.EnrolResponse;
import org.isolume.v1.EnrolmentCode;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.Role;
import org.jspecify.annotations.Nullable;

/** The Enrolment gRPC service, which exchanges a one-time code for a workstation's token. */
public final class EnrolmentService extends EnrolmentGrpc.EnrolmentImplBase {
  private static final int DEFAULT_HOURS = 24;
  private static final int MAX_HOURS = 720;

  /** A shorter key could be guessed by somebody who has seen the used code. */
  private static final int MIN_ATTEMPT_KEY = 16;

  private final Database database;

  private record Code(
      @Nullable String roomId,
      @Nullable String workstationId,
      String createdBy,
      @Nullable String tokenId,
      @Nullable String attemptHash) {}

  public EnrolmentService(Database database) {
    this.database = database;
  }

  @Override
  public void enrol(EnrolRequest request, StreamObserver<EnrolResponse> reply) {
    Calls.unary(reply, () -> database.write(sql -> redeem(sql, request)));
  }

  static EnrolmentCode create(Sql sql, CreateEnrolmentRequest request) {
    RequestFields.range("A code's hours", request.getValidHours(), 0, MAX_HOURS);
    String room = request.getRoomId();
    String workstation = request.getWorkstationId();
    if (!room.isEmpty() && !workstation.isEmpty()) {
      throw new BadInputException("A known workstation keeps its room: give one or the other.");
    }
    if (!room.isEmpty() && sql.texts("select id from room where id = ?", room).isEmpty()) {
      throw RequestFields.notFound("room", room);
    }
    if (!workstation.isEmpty()) {
      Workstations.get(sql, workstation);
    }
    String code = Secrets.code();
    int hours = request.getValidHours() == 0 ? DEFAULT_HOURS : request.getValidHours();
    long end = sql.now() + hours * Times.HOUR;
    sql.update(
        "insert into enrolment_code values (?, ?, ?, ?, ?, null, null)",
        Secrets.hashOfCode(code),
        room.isEmpty() ? null : room,
        workstation.isEmpty() ? null : workstation,
        RequestFields.tidy(Callers.current().getName()),
        end);
    Audit.done(
        sql,
        "Access/CreateEnrolment",
        !room.isEmpty()
            ? "room_id=" + room
            : workstation.isEmpty() ? "" : "workstation_id=" + workstation);
    return EnrolmentCode.newBuilder().setCode(code).setExpireTime(Times.stamp(end)).build();
  }

  static void dropExpired(Sql sql) {
    sql.update("delete from enrolment_code where expires_at <= ?", sql.now());
  }

  private static EnrolResponse redeem(Sql sql, EnrolRequest request) {
    String hash = Secrets.hashOfCode(request.getCode());
    Code code =
        sql.first(
                row ->
                    new Code(
                        row.getString("room_id"),
                        row.getString("workstation_id"),
                        row.getString("created_by"),
                        row.getString("token_id"),
                        row.getString("attempt_hash")),
                "select * from enrolment_code where secret_hash = ? and expires_at > ? for update",
                hash,
                sql.now())
            .orElseThrow(EnrolmentService::refused);
    String key = request.getAttemptKey();
    String attemptHash = key.length() < MIN_ATTEMPT_KEY ? null : Secrets.hash(key);
    String secret = Secrets.token();
    String tokenId = code.tokenId();
    if (tokenId == null) {
      tokenId =
          issue(sql, code, RequestFields.tidy(request.getWorkstation().getHostName()), secret);
      sql.update(
          "update enrolment_code set token_id = ?, attempt_hash = ? where secret_hash = ?",
          tokenId,
          attemptHash,
          hash);
    } else if (attemptHash == null
        || !attemptHash.equals(code.attemptHash())
        || sql.update(
                "update api_token set secret_hash = ? where id = ? and revoked_at is null",
                Secrets.hash(secret),
                tokenId)
            == 0) {
      throw refused();
    }
    ApiToken token = Tokens.get(sql, tokenId);
    Audit.add(
        sql,
        "workstation:" + token.getName(),
        "Enrolment/Enrol",
        "workstation_id=" + token.getWorkstationId() + " token_id=" + tokenId,
        Status.Code.OK);
    return EnrolResponse.newBuilder()
        .setWorkstationId(token.getWorkstationId())
        .setToken(secret)
        .build();
  }

  private static String issue(Sql sql, Code code, String hostName, String secret) {
    String name = hostName.isEmpty() ? "unnamed" : hostName;
    String workstation = code.workstationId();
    if (workstation == null) {
      String room = code.roomId();
      workstation = Workstations.create(sql, name, room == null ? "" : room);
    }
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
            .setCreatedBy(code.createdBy())
            .build(),
        secret);
  }

  private static StatusRuntimeException refused() {
    return Status.UNAUTHENTICATED
        .withDescription("The enrolment code is unknown, used or expired.")
        .asRuntimeException();
  }
}
