package org.isolume.services.fleet.access;

import io.grpc.Status;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Account;
import org.isolume.v1.CreateAccountRequest;
import org.isolume.v1.Role;
import org.isolume.v1.UpdateAccountRequest;

/**
 * The repository of user accounts. They are disabled and never deleted, so that a name in a record
 * always means the same person.
 */
final class Accounts {
  private static final List<Role> ROLES =
      List.of(Role.ROLE_VIEWER, Role.ROLE_CLINICIAN, Role.ROLE_PHYSICIST, Role.ROLE_ADMINISTRATOR);

  private final Database database;
  private final Passwords passwords;

  Accounts(Database database, Passwords passwords) {
    this.passwords = passwords;
    this.database = database;
  }

  Account create(CreateAccountRequest request) {
    String name = normal(request.getName());
    if (!name.matches("[a-z0-9][a-z0-9._@-]{0,63}")) {
      throw new BadInputException(
          Text.quote(request.getName())
              + " is not an account's name: up to 64 letters, digits and . _ @ -.");
    }
    String role = givenRole(request.getRole());
    String hash = passwords.hash(request.getPassword());
    return database.write(
        sql -> {
          if (find(sql, name).isPresent()) {
            throw Status.ALREADY_EXISTS
                .withDescription("The account " + name + " exists already.")
                .asRuntimeException();
          }
          sql.update(
              "insert into account values (?, ?, false, ?, ?, ?)",
              name,
              role,
              hash,
              sql.now(),
              SiteColumn.resolve(sql, request.getSitesList()));
          Account made = find(sql, name).orElseThrow();
          Audit.done(
              sql,
              "Access/CreateAccount",
              "name=" + name + " role=" + role + SiteColumn.subject(made.getSiteIdsList()));
          return made;
        });
  }

  /** Updates an account. The action is the name of the RPC in the audit trail. */
  Account update(UpdateAccountRequest request, String action) {
    String name = normal(request.getName());
    String role = request.hasRole() ? givenRole(request.getRole()) : null;
    String hash = request.hasPassword() ? passwords.hash(request.getPassword()) : null;
    return database.write(
        sql -> {
          boolean hadAdministrator = lockAdministrators(sql);
          Account old = find(sql, name).orElseThrow(() -> RequestFields.notFound("account", name));
          boolean disabled = request.hasDisabled() ? request.getDisabled() : old.getDisabled();
          sql.update(
              "update account set role_name = coalesce(?, role_name), disabled = ?,"
                  + " password_hash = coalesce(?, password_hash), site_ids = coalesce(?, site_ids) where name = ?",
              role,
              disabled,
              hash,
              request.hasSites()
                  ? SiteColumn.resolve(sql, request.getSites().getSitesList())
                  : null,
              name);
          if (hadAdministrator && !lockAdministrators(sql)) {
            throw RequestFields.cannot(name + " is the last administrator. Add another first.");
          }
          SignIns.reset(sql, name);
          Account now = find(sql, name).orElseThrow();
          Audit.done(
              sql,
              action,
              "name=%s role=%s disabled=%s%s"
                      .formatted(name, now.getRole(), disabled, hash == null ? "" : " new password")
                  + SiteColumn.subject(now.getSiteIdsList()));
          return now;
        });
  }

  List<Account> list() {
    return database.read(sql -> sql.list(Accounts::account, "select * from account order by name"));
  }

  static String normal(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  /** The stored name of a role that a person or a program may be given. */
  static String givenRole(Role role) {
    if (!ROLES.contains(role)) {
      throw new BadInputException(
          "The role is ROLE_VIEWER, ROLE_CLINICIAN, ROLE_PHYSICIST or ROLE_ADMINISTRATOR.");
    }
    return role.name();
  }

  /**
   * Locks the rows of the whole fleet's administrators, so that two cannot disable each other at
   * once, and returns whether there are any.
   */
  private static boolean lockAdministrators(Sql sql) {
    return !sql.texts(
            "select name from account where role_name = ? and not disabled and site_ids = ''"
                + " order by name for update",
            Role.ROLE_ADMINISTRATOR.name())
        .isEmpty();
  }

  private static Optional<Account> find(Sql sql, String name) {
    return sql.first(Accounts::account, "select * from account where name = ?", name);
  }

  private static Account account(ResultSet row) throws SQLException {
    return Account.newBuilder()
        .setName(row.getString("name"))
        .setRole(Role.valueOf(row.getString("role_name")))
        .setDisabled(row.getBoolean("disabled"))
        .addAllSiteIds(SiteColumn.read(row))
        .setCreateTime(Times.stamp(row.getLong("created_at")))
        .build();
  }
}
