package org.isolume.services.fleet.access;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.BrowserPass;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;
import org.isolume.v1.SignInRequest;
import org.isolume.v1.SignInResponse;
import org.isolume.v1.SignOutResponse;

/**
 * Checks passwords, limits the tries across all replicas, and keeps sessions.
 *
 * <p>Tries are counted for a name and their source, so that a stranger uses up only their own. The
 * source is a browser that has signed in to the account before, or else the network address.
 */
final class SignIns {
  private static final int MAX_ATTEMPTS = 10;
  private static final long ATTEMPT_WINDOW = Times.HOUR / 4;
  static final long SESSION = 12 * Times.HOUR;
  private static final long BROWSER_KNOWN = 400 * Times.DAY;

  static final String ACTION = "Access/SignIn";

  private final Database database;
  private final Passwords passwords;

  SignIns(Database database, Passwords passwords) {
    this.passwords = passwords;
    this.database = database;
  }

  SignInResponse signIn(SignInRequest request) {
    String name = RequestFields.tidy(Accounts.normal(request.getName()));
    String presented = Secrets.hash(request.getBrowser());
    boolean known =
        database.read(
            sql ->
                sql.number(
                        "select count(*) from known_browser where secret_hash = ? and account_name = ? and expires_at > ?",
                        presented,
                        name,
                        sql.now())
                    > 0);
    if (!known && request.getKnownBrowserOnly()) {
      throw Status.RESOURCE_EXHAUSTED
          .withDescription(
              "Too many failed sign-ins from this address. Wait a minute, or ask an administrator for a browser pass.")
          .asRuntimeException();
    }
    String source = known ? presented : network(Callers.current().getAddress());
    String hash =
        checkPassword(name, source, request.getPassword(), ACTION).orElseThrow(SignIns::wrong);
    String secret = Secrets.token();
    // A pass is used up, since it has been through other hands.
    String browser =
        known && Secrets.looksLikeToken(request.getBrowser())
            ? request.getBrowser()
            : Secrets.token();
    return database.write(
        sql -> {
          // The account may have been changed while the password was being checked.
          if (!passwordHash(sql, name, " for update").equals(Optional.of(hash))) {
            throw wrong();
          }
          long end = sql.now() + SESSION;
          sql.update(
              "insert into account_session values (?, ?, ?)", Secrets.hash(secret), name, end);
          sql.update("delete from sign_in_attempt where name_hash = ?", attemptKey(name, source));
          sql.update(
              "delete from known_browser where secret_hash = ? and account_name = ?",
              presented,
              name);
          sql.update(
              "insert into known_browser values (?, ?, ?)",
              Secrets.hash(browser),
              name,
              sql.now() + BROWSER_KNOWN);
          Audit.add(sql, name, ACTION, "", Status.Code.OK);
          return SignInResponse.newBuilder()
              .setSession(secret)
              .setBrowser(browser)
              .setExpireTime(Times.stamp(end))
              .build();
        });
  }

  /** Makes a browser known to an account before it has signed in. */
  static BrowserPass pass(Sql sql, String givenName) {
    String name = Accounts.normal(givenName);
    if (sql.texts("select name from account where name = ?", name).isEmpty()) {
      throw RequestFields.notFound("account", name);
    }
    String secret = Secrets.code();
    long end = sql.now() + Times.DAY;
    sql.update("insert into known_browser values (?, ?, ?)", Secrets.hash(secret), name, end);
    Audit.done(sql, "Access/CreateBrowserPass", "name=" + name);
    return BrowserPass.newBuilder().setSecret(secret).setExpireTime(Times.stamp(end)).build();
  }

  /**
   * Returns the stored hash if the password is right. An unknown name is treated the same and takes
   * as long, so that accounts cannot be enumerated.
   */
  Optional<String> checkPassword(String name, String source, String password, String action) {
    Optional<String> stored =
        database.write(
            sql -> {
              countAttempt(sql, attemptKey(name, source));
              return passwordHash(sql, name, "");
            });
    if (Passwords.matches(password, stored.orElse(passwords.dummyHash()))) {
      return stored;
    }
    // What was typed as an unknown name may be a password, so it is not kept.
    database.change(
        sql ->
            Audit.add(
                sql,
                sql.texts("select name from account where name = ?", name).isEmpty() ? "" : name,
                action,
                "",
                Status.Code.UNAUTHENTICATED));
    return Optional.empty();
  }

  SignOutResponse signOut(String secret) {
    return database.write(
        sql -> {
          String idToken = ProviderSessions.tokens(sql, secret).getIdToken();
          holder(sql, secret)
              .ifPresent(
                  who -> Audit.add(sql, who.getName(), "Access/SignOut", "", Status.Code.OK));
          sql.update("delete from account_session where secret_hash = ?", Secrets.hash(secret));
          sql.update("delete from provider_session where secret_hash = ?", Secrets.hash(secret));
          return SignOutResponse.newBuilder().setIdToken(idToken).build();
        });
  }

  static Optional<Caller> holder(Sql sql, String secret) {
    return sql.first(
            row -> caller(row, Caller.Kind.ACCOUNT),
            "select name, role_name, site_ids from account_session join account on name = account_name"
                + " where secret_hash = ? and expires_at > ? and not disabled",
            Secrets.hash(secret),
            sql.now())
        .or(() -> ProviderSessions.holder(sql, secret));
  }

  static Caller caller(ResultSet row, Caller.Kind kind) throws SQLException {
    return Caller.newBuilder()
        .setName(row.getString("name"))
        .setKind(kind)
        .setRole(Role.valueOf(row.getString("role_name")))
        .addAllSiteIds(SiteColumn.read(row))
        .build();
  }

  /** Begins with the name's part, by which all of a name's counts are found. */
  private static String attemptKey(String name, String source) {
    return halfHash(name) + halfHash(source);
  }

  private static String halfHash(String text) {
    return Secrets.hash(text).substring(0, 32);
  }

  /** One computer can choose any IPv6 address in its /64, which Java writes as four groups. */
  private static String network(String address) {
    return address.replaceFirst("^((?:\\p{XDigit}+:){4}).*", "$1");
  }

  /** Ends an account's sessions and lifts its locks. */
  static void reset(Sql sql, String name) {
    sql.update("delete from account_session where account_name = ?", name);
    sql.update("delete from sign_in_attempt where name_hash like ?", halfHash(name) + "%");
  }

  static void dropExpired(Sql sql) {
    for (String table : List.of("account_session", "provider_session", "known_browser")) {
      sql.update("delete from " + table + " where expires_at <= ?", sql.now());
    }
    sql.update("delete from sign_in_attempt where first_at <= ?", sql.now() - ATTEMPT_WINDOW);
  }

  /**
   * Counts an attempt before it is checked, so that concurrent attempts cannot exceed the limit.
   */
  private static void countAttempt(Sql sql, String nameHash) {
    sql.update(
        "delete from sign_in_attempt where name_hash = ? and first_at <= ?",
        nameHash,
        sql.now() - ATTEMPT_WINDOW);
    if (sql.update(
            "update sign_in_attempt set attempts = attempts + 1 where name_hash = ?", nameHash)
        == 0) {
      sql.update("insert into sign_in_attempt values (?, 1, ?)", nameHash, sql.now());
    }
    if (sql.number("select attempts from sign_in_attempt where name_hash = ?", nameHash)
        > MAX_ATTEMPTS) {
      throw Status.RESOURCE_EXHAUSTED
          .withDescription(
              "Too many failed sign-ins for this name from here. Wait 15 minutes, or ask an administrator for a browser pass.")
          .asRuntimeException();
    }
  }

  private static Optional<String> passwordHash(Sql sql, String name, String locking) {
    return sql.first(
        row -> row.getString(1),
        "select password_hash from account where name = ? and not disabled" + locking,
        name);
  }

  private static StatusRuntimeException wrong() {
    return Status.UNAUTHENTICATED
        .withDescription("The name or the password is wrong.")
        .asRuntimeException();
  }
}
