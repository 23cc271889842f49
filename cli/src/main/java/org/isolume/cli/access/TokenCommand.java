package org.isolume.cli.access;

import org.isolume.core.report.Block;
import org.isolume.services.fleet.FleetValues;
import org.isolume.v1.ApiToken;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.ListTokensRequest;
import org.isolume.v1.RevokeTokenRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume token}. */
@Command(name = "token", description = "Manage the API tokens of programs and workstations.")
public final class TokenCommand {
  @Command(name = "add", description = "Make a token, and print its secret this once.")
  int add(
      @Parameters(paramLabel = "NAME", description = "What it is for, such as pacs.") String name,
      @Option(
              names = "--role",
              paramLabel = "ROLE",
              defaultValue = "viewer",
              description =
                  "viewer (the default), clinician, physicist, administrator, or states to read nothing else.")
          TokenRole role,
      @Option(
              names = "--days",
              paramLabel = "N",
              description = "How long it is good (default: until it is revoked).")
          int days,
      @Mixin SiteOptions sites,
      @Mixin AccessCall call) {
    CreateTokenRequest request =
        CreateTokenRequest.newBuilder()
            .setName(name)
            .setRole(role.role())
            .setValidDays(days)
            .addAllSites(sites.given())
            .build();
    return call.run(
        access -> access.createToken(request),
        reply -> {
          call.note(
              "Made the %s token %s. Its secret is shown only this once:"
                  .formatted(role, reply.getToken().getId()));
          return reply.getSecret();
        });
  }

  @Command(name = "list", description = "List the tokens, without their secrets.")
  int list(
      @Option(names = "--workstations", description = "List those that daemons got by enrolling.")
          boolean workstations,
      @Mixin AccessCall call) {
    return call.runNamingSites(
        access ->
            access.listTokens(ListTokensRequest.newBuilder().setWorkstations(workstations).build()),
        (reply, siteName) ->
            AccessCall.table(
                reply.getTokensList(),
                token ->
                    Block.Row.of(
                        token.getId(),
                        token.getName(),
                        workstations
                            ? token.getWorkstationId()
                            : SiteOptions.rights(token.getRole(), token.getSiteIdsList(), siteName),
                        token.getCreatedBy(),
                        end(token)),
                "ID",
                "Name",
                workstations ? "Workstation" : "Role",
                "Made by",
                "Good until"));
  }

  @Command(name = "revoke", description = "Revoke a token, and end the streams that it opened.")
  int revoke(
      @Parameters(paramLabel = "ID", description = "From 'isolume token list'.") String id,
      @Mixin AccessCall call) {
    return call.run(
        access -> access.revokeToken(RevokeTokenRequest.newBuilder().setId(id).build()),
        token -> "Revoked " + token.getId() + " (" + token.getName() + ").");
  }

  private static String end(ApiToken token) {
    if (token.hasRevokeTime()) {
      return FleetValues.minute(token.getRevokeTime()) + " (revoked)";
    }
    return token.hasExpireTime() ? FleetValues.minute(token.getExpireTime()) : "no end";
  }
}
