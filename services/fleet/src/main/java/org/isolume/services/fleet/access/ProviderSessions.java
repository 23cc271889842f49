package org.isolume.services.fleet.access;

import io.grpc.Status;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.BeginSessionCheckRequest;
import org.isolume.v1.BeginSessionCheckResponse;
import org.isolume.v1.Caller;
import org.isolume.v1.EndProviderSessionsRequest;
import org.isolume.v1.FinishSessionCheckRequest;
import org.isolume.v1.ProviderSession;
import org.isolume.v1.ProviderTokens;
import org.isolume.v1.SignInResponse;

/**
 * The sessions of the OpenID Connect provider's users, and the record of their checks there.
 *
 * <p>A provider may accept each refresh token once only, so one request at a time, on any replica,
 * holds a lease on a session's check. If its gateway dies, the lease runs out and another takes
 * over.
 */
final class ProviderSessions {
  private static final long CLOCK_SKEW = 60_000;
  private static final long LEASE = 20_000;
  private static final long RETRY_AFTER = 30_000;
  private static final int ID_LENGTH = 16;

  private ProviderSessions() {}

  /** Starts a session for a user of the OpenID Connect provider, whom the gateway has checked. */
  static SignInResponse start(Sql sql, Caller user) {
    String role = Accounts.givenRole(user.getRole());
    String name = RequestFields.name("The user's name", user.getName());
    String secret = Secrets.token();
    long end = sql.now() + SignIns.SESSION;
    sql.update(
        "insert into provider_session (secret_hash, name, role_name, site_ids, expires_at, body, subject_hash, sid_hash, tokens, confirmed_at, checked_at, address) values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        Secrets.hash(secret),
        name,
        role,
        SiteColumn.of(user.getSiteIdsList()),
        end,
        Caller.newBuilder().addAllGrants(user.getGrantsList()).build(),
        Secrets.hash(user.getProviderSubject()),
        Secrets.hash(user.getProviderSessionId()),
        SealedTokens.seal(user.getProviderTokens(), secret),
        user.getProviderTokens().getRefreshToken().isEmpty() ? null : sql.now(),
        sql.now(),
        user.getAddress());
    Audit.add(
        sql,
        name,
        SignIns.ACTION,
        user.getGrantsCount() == 0
            ? "role=" + role + SiteColumn.subject(user.getSiteIdsList())
            : user.getGrantsList().stream()
                .map(
                    grant ->
                        "role="
                            + Accounts.givenRole(grant.getRole())
                            + SiteColumn.subject(grant.getSiteIdsList()))
                .collect(Collectors.joining(" ")),
        Status.Code.OK);
    return SignInResponse.newBuilder().setSession(secret).setExpireTime(Times.stamp(end)).build();
  }

  /** A session whose ID token had no {@code sid} is found by its user alone. */
  static void endAsProviderAsks(Sql sql, EndProviderSessionsRequest request) {
    String subject = request.getProviderSubject();
    String sid = request.getProviderSessionId();
    if (subject.isEmpty() && sid.isEmpty()) {
      throw new BadInputException("Name the provider's user or session.");
    }
    Where ended =
        new Where()
            .and(
                "expires_at <= ?",
                Times.millis(request.getIssueTime()) + CLOCK_SKEW + SignIns.SESSION)
            .andIf(!subject.isEmpty(), "subject_hash = ?", Secrets.hash(subject))
            .andIf(
                !sid.isEmpty(),
                "sid_hash = any(?)",
                subject.isEmpty()
                    ? List.of(Secrets.hash(sid))
                    : List.of(Secrets.hash(sid), Secrets.hash("")));
    sql.texts("select name from provider_session" + ended.clause(), ended.values())
        .forEach(name -> Audit.add(sql, name, "Access/SignOut", "at the provider", Status.Code.OK));
    sql.update("delete from provider_session" + ended.clause(), ended.values());
  }

  static Optional<Caller> holder(Sql sql, String secret) {
    return sql.first(
        ProviderSessions::providersUser,
        "select * from provider_session where secret_hash = ? and expires_at > ?",
        Secrets.hash(secret),
        sql.now());
  }

  /** Empty ones for any other session, and for one from a release that kept none. */
  static ProviderTokens tokens(Sql sql, String secret) {
    return sql.first(
            row -> SealedTokens.open(row.getBytes(1), secret),
            "select tokens from provider_session where secret_hash = ? and tokens is not null",
            Secrets.hash(secret))
        .orElse(ProviderTokens.getDefaultInstance());
  }

  /** NOT_FOUND if the session has ended, as when the check that was waited for has ended it. */
  static BeginSessionCheckResponse beginCheck(Database database, BeginSessionCheckRequest request) {
    String hash = Secrets.hash(request.getSession());
    long interval = TimeUnit.SECONDS.toMillis(request.getIntervalSeconds());
    String due = "confirmed_at <= ? and checked_at <= ?";
    long now = database.clock().millis();
    long confirmedBy = now - interval;
    long checkedBy = now - Math.min(interval, RETRY_AFTER);
    boolean isDue =
        database
            .read(
                sql ->
                    sql.first(
                        row -> row.getInt(1) == 1,
                        "select case when "
                            + due
                            + " then 1 else 0 end from provider_session where secret_hash = ?",
                        confirmedBy,
                        checkedBy,
                        hash))
            .orElseThrow(Status.NOT_FOUND::asRuntimeException);
    if (!isDue) {
      return BeginSessionCheckResponse.getDefaultInstance();
    }
    return database.write(
        sql -> {
          int claimed =
              sql.update(
                  "update provider_session set checking_until = ? where secret_hash = ? and checking_until <= ? and "
                      + due,
                  now + LEASE,
                  hash,
                  now,
                  confirmedBy,
                  checkedBy);
          BeginSessionCheckResponse.Builder reply = BeginSessionCheckResponse.newBuilder();
          return (claimed == 1
                  ? reply.setTokens(tokens(sql, request.getSession()))
                  : reply.setBusy(true))
              .build();
        });
  }

  static void finishCheck(Sql sql, FinishSessionCheckRequest request) {
    String secret = request.getSession();
    switch (request.getOutcome()) {
      case REFUSED -> end(sql, secret, "refused by the provider");
      case RIGHTS_LOST -> end(sql, secret, "lost a role at the provider");
      default -> {
        String hash = Secrets.hash(secret);
        sql.update(
            "update provider_session set tokens = ?, checked_at = ?, checking_until = 0 where secret_hash = ?",
            SealedTokens.seal(request.getTokens(), secret),
            sql.now(),
            hash);
        if (request.getOutcome() == FinishSessionCheckRequest.Outcome.CONFIRMED) {
          sql.update(
              "update provider_session set confirmed_at = checked_at where secret_hash = ?", hash);
        }
      }
    }
  }

  static List<ProviderSession> list(Sql sql) {
    return sql.list(
        ProviderSessions::listed,
        "select * from provider_session where expires_at > ? order by name, expires_at",
        sql.now());
  }

  static ProviderSession revoke(Sql sql, String id) {
    String withId = " from provider_session where left(secret_hash, " + ID_LENGTH + ") = ?";
    ProviderSession session =
        sql.first(ProviderSessions::listed, "select *" + withId, id)
            .orElseThrow(() -> RequestFields.notFound("session", id));
    sql.update("delete" + withId, id);
    Audit.done(
        sql, "Access/RevokeProviderSession", "name=" + session.getUser().getName() + " id=" + id);
    return session;
  }

  private static void end(Sql sql, String secret, String reason) {
    holder(sql, secret)
        .ifPresent(
            user -> Audit.add(sql, user.getName(), "Access/SignOut", reason, Status.Code.OK));
    sql.update("delete from provider_session where secret_hash = ?", Secrets.hash(secret));
  }

  private static ProviderSession listed(ResultSet row) throws SQLException {
    long end = row.getLong("expires_at");
    ProviderSession.Builder session =
        ProviderSession.newBuilder()
            .setId(row.getString("secret_hash").substring(0, ID_LENGTH))
            .setUser(providersUser(row).toBuilder().setAddress(row.getString("address")))
            .setCreateTime(Times.stamp(end - SignIns.SESSION))
            .setExpireTime(Times.stamp(end));
    long confirmed = row.getLong("confirmed_at");
    return (row.wasNull() ? session : session.setConfirmTime(Times.stamp(confirmed))).build();
  }

  private static Caller providersUser(ResultSet row) throws SQLException {
    Caller user = SignIns.caller(row, Caller.Kind.PROVIDER_SESSION);
    byte[] grants = row.getBytes("body");
    return grants == null
        ? user
        : user.toBuilder().mergeFrom(Sql.parse(Caller.parser(), grants)).build();
  }
}
