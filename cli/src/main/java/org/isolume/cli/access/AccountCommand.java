package org.isolume.cli.access;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.isolume.core.report.Block;
import org.isolume.gateway.access.Rights;
import org.isolume.services.fleet.FleetValues;
import org.isolume.v1.Account;
import org.isolume.v1.BrowserPass;
import org.isolume.v1.CreateAccountRequest;
import org.isolume.v1.CreateBrowserPassRequest;
import org.isolume.v1.ListAccountsRequest;
import org.isolume.v1.ListProviderSessionsRequest;
import org.isolume.v1.RevokeProviderSessionRequest;
import org.isolume.v1.SiteList;
import org.isolume.v1.UpdateAccountRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume account}. */
@Command(name = "account", description = "Manage who can sign in to central QA.")
public final class AccountCommand {
  private static final String ROLES = "viewer, clinician, physicist or administrator.";

  @Command(name = "add", description = "Make an account.")
  int add(
      @Parameters(paramLabel = "NAME") String name,
      @Option(names = "--role", required = true, paramLabel = "ROLE", description = ROLES)
          GivenRole role,
      @Mixin SiteOptions sites,
      @Mixin PasswordOptions password,
      @Mixin AccessCall call) {
    CreateAccountRequest request =
        CreateAccountRequest.newBuilder()
            .setName(name)
            .setRole(role.role())
            .addAllSites(sites.given())
            .setPassword(password.read())
            .build();
    int status =
        call.runNamingSites(access -> access.createAccount(request), AccountCommand::describe);
    password.showIfMade(call);
    return status;
  }

  @Command(name = "list", description = "List the accounts.")
  int list(@Mixin AccessCall call) {
    return call.runNamingSites(
        access -> access.listAccounts(ListAccountsRequest.getDefaultInstance()),
        (reply, siteName) ->
            AccessCall.table(
                reply.getAccountsList(),
                account ->
                    Block.Row.of(
                        account.getName(),
                        SiteOptions.rights(account.getRole(), account.getSiteIdsList(), siteName),
                        account.getDisabled() ? "disabled" : "enabled",
                        FleetValues.minute(account.getCreateTime())),
                "Name",
                "Role",
                "State",
                "Made"));
  }

  @Command(name = "password", description = "Set an account's password, and lift its lock.")
  int password(
      @Parameters(paramLabel = "NAME") String name,
      @Mixin PasswordOptions password,
      @Mixin AccessCall call) {
    int status = update(call, change(name).setPassword(password.read()));
    password.showIfMade(call);
    return status;
  }

  @Command(name = "role", description = "Change an account's role.")
  int role(
      @Parameters(paramLabel = "NAME") String name,
      @Parameters(paramLabel = "ROLE", description = ROLES) GivenRole role,
      @Mixin AccessCall call) {
    return update(call, change(name).setRole(role.role()));
  }

  @Command(name = "sites", description = "Limit an account to some sites, or lift that limit.")
  int sites(
      @Parameters(index = "0", paramLabel = "NAME") String name,
      @Parameters(
              index = "1..*",
              arity = "1..*",
              paramLabel = "SITE",
              description = "Names or IDs; * means the whole fleet.")
          List<String> sites,
      @Mixin AccessCall call) {
    return update(
        call,
        change(name)
            .setSites(
                SiteList.newBuilder().addAllSites(sites.equals(List.of("*")) ? List.of() : sites)));
  }

  @Command(name = "disable", description = "Sign an account out, and keep it from signing in.")
  int disable(@Parameters(paramLabel = "NAME") String name, @Mixin AccessCall call) {
    return update(call, change(name).setDisabled(true));
  }

  @Command(name = "enable", description = "Let a disabled or locked account sign in again.")
  int enable(@Parameters(paramLabel = "NAME") String name, @Mixin AccessCall call) {
    return update(call, change(name).setDisabled(false));
  }

  @Command(
      name = "pass",
      description =
          "Make a pass with which a new browser signs in while wrong passwords block its address.")
  int pass(@Parameters(paramLabel = "NAME") String name, @Mixin AccessCall call) {
    int status =
        call.run(
            access ->
                access.createBrowserPass(
                    CreateBrowserPassRequest.newBuilder().setName(name).build()),
            BrowserPass::getSecret);
    call.note(
        "Type it under 'Browser pass' on the sign-in page, with the password. It is good once, for 24 hours.");
    return status;
  }

  @Command(name = "sessions", description = "List the sessions of the identity provider's users.")
  int sessions(@Mixin AccessCall call) {
    return call.runNamingSites(
        access -> access.listProviderSessions(ListProviderSessionsRequest.getDefaultInstance()),
        (reply, siteName) ->
            AccessCall.table(
                reply.getSessionsList(),
                session ->
                    Block.Row.of(
                        session.getId(),
                        session.getUser().getName(),
                        Rights.of(session.getUser()).stream()
                            .map(
                                grant ->
                                    SiteOptions.rights(
                                        grant.getRole(), grant.getSiteIdsList(), siteName))
                            .collect(Collectors.joining("; ")),
                        session.getUser().getAddress(),
                        FleetValues.minute(session.getCreateTime()),
                        session.hasConfirmTime()
                            ? FleetValues.minute(session.getConfirmTime())
                            : "never"),
                "ID",
                "User",
                "Role",
                "From",
                "Signed in",
                "Last confirmed"));
  }

  @Command(name = "end-session", description = "End a session of one of the provider's users.")
  int endSession(
      @Parameters(paramLabel = "ID", description = "From 'isolume account sessions'.") String id,
      @Mixin AccessCall call) {
    return call.run(
        access ->
            access.revokeProviderSession(
                RevokeProviderSessionRequest.newBuilder().setId(id).build()),
        session -> "Ended a session of " + session.getUser().getName() + ".");
  }

  private static UpdateAccountRequest.Builder change(String name) {
    return UpdateAccountRequest.newBuilder().setName(name);
  }

  private static int update(AccessCall call, UpdateAccountRequest.Builder request) {
    return call.runNamingSites(
        access -> access.updateAccount(request.build()), AccountCommand::describe);
  }

  private static String describe(Account account, UnaryOperator<String> siteName) {
    return account.getName()
        + ": "
        + SiteOptions.rights(account.getRole(), account.getSiteIdsList(), siteName)
        + (account.getDisabled() ? ", disabled" : "");
  }
}
