package org.isolume.services.fleet.access;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.ApiToken;
import org.isolume.v1.Caller;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.CreateTokenResponse;
import org.isolume.v1.Role;

/** The bearer tokens of programs and workstations. */
final class Tokens {
  private static final int MAX_DAYS = 3_650;

  private Tokens() {}

  static CreateTokenResponse create(Sql sql, CreateTokenRequest request) {
    RequestFields.range("A token's days", request.getValidDays(), 0, MAX_DAYS);
    String role =
        request.getRole() == Role.ROLE_STATES
            ? Role.ROLE_STATES.name()
            : Accounts.givenRole(request.getRole());
    ApiToken.Builder token =
        ApiToken.newBuilder()
            .setName(RequestFields.name("The token's name", request.getName()))
            .setRole(request.getRole())
            .setCreatedBy(Callers.current().getName());
    if (request.getValidDays() > 0) {
      token.setExpireTime(Times.stamp(sql.now() + request.getValidDays() * Times.DAY));
    }
    String secret = Secrets.token();
    String id = insert(sql, token.build(), secret);
    sql.update(
        "update api_token set site_ids = ? where id = ?",
        SiteColumn.resolve(sql, request.getSitesList()),
        id);
    ApiToken made = get(sql, id);
    Audit.done(
        sql,
        "Access/CreateToken",
        "id="
            + id
            + " role="
            + role
            + " name="
            + token.getName()
            + SiteColumn.subject(made.getSiteIdsList()));
    return CreateTokenResponse.newBuilder().setToken(made).setSecret(secret).build();
  }

  /** Stores a token, and returns its ID. */
  static String insert(Sql sql, ApiToken token, String secret) {
    String id = Secrets.signs(12);
    sql.update(
        "insert into api_token (id, name, role_name, workstation_id, secret_hash, created_by,"
            + " created_at, expires_at) values (?, ?, ?, ?, ?, ?, ?, ?)",
        id,
        token.getName(),
        token.getRole().name(),
        token.getWorkstationId().isEmpty() ? null : token.getWorkstationId(),
        Secrets.hash(secret),
        RequestFields.tidy(token.getCreatedBy()),
        sql.now(),
        token.hasExpireTime() ? Times.millis(token.getExpireTime()) : null);
    return id;
  }

  static List<ApiToken> list(Sql sql, boolean workstations) {
    return sql.list(
        Tokens::token,
        "select * from api_token where (workstation_id is not null) = ? order by name, created_at",
        workstations);
  }

  static ApiToken revoke(Sql sql, String id) {
    sql.update(
        "update api_token set revoked_at = ? where id = ? and revoked_at is null", sql.now(), id);
    ApiToken token = get(sql, id);
    Audit.done(sql, "Access/RevokeToken", "id=" + id + " name=" + token.getName());
    return token;
  }

  static Optional<Caller> holder(Sql sql, String secret) {
    return sql.first(
            Tokens::token,
            "select * from api_token where secret_hash = ? and revoked_at is null"
                + " and (expires_at is null or expires_at > ?)",
            Secrets.hash(secret),
            sql.now())
        .map(
            token ->
                Caller.newBuilder()
                    .setName(
                        (token.getRole() == Role.ROLE_WORKSTATION ? "workstation:" : "token:")
                            + token.getName())
                    .setKind(
                        token.getRole() == Role.ROLE_WORKSTATION
                            ? Caller.Kind.WORKSTATION
                            : Caller.Kind.API_TOKEN)
                    .setRole(token.getRole())
                    .addAllSiteIds(token.getSiteIdsList())
                    .setWorkstationId(token.getWorkstationId())
                    .build());
  }

  static ApiToken get(Sql sql, String id) {
    return sql.first(Tokens::token, "select * from api_token where id = ?", id)
        .orElseThrow(() -> RequestFields.notFound("token", id));
  }

  private static ApiToken token(ResultSet row) throws SQLException {
    ApiToken.Builder token =
        ApiToken.newBuilder()
            .setId(row.getString("id"))
            .setName(row.getString("name"))
            .setRole(Role.valueOf(row.getString("role_name")))
            .setCreatedBy(row.getString("created_by"))
            .addAllSiteIds(SiteColumn.read(row))
            .setCreateTime(Times.stamp(row.getLong("created_at")));
    Optional.ofNullable(row.getString("workstation_id")).ifPresent(token::setWorkstationId);
    Optional.ofNullable(row.getObject("expires_at", Long.class))
        .map(Times::stamp)
        .ifPresent(token::setExpireTime);
    Optional.ofNullable(row.getObject("revoked_at", Long.class))
        .map(Times::stamp)
        .ifPresent(token::setRevokeTime);
    return token.build();
  }
}
