package org.isolume.cli.serve;

import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.cli.access.GivenRole;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.AccessSettings;
import org.isolume.gateway.access.OidcSettings;
import org.isolume.v1.Caller;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say whom the gateway lets in, and how often. */
final class AccessOptions {
  @Option(
      names = "--oidc-issuer",
      paramLabel = "URL",
      description = "The OpenID Connect provider whose users are let in.")
  private @Nullable URI issuer;

  @Option(
      names = "--oidc-audience",
      paramLabel = "NAME",
      description = "Accept its bearer tokens that are made for this audience.")
  private String audience = "";

  @Option(
      names = "--oidc-client-id",
      paramLabel = "ID",
      description =
          "Sign in to the dashboard at that provider, as this client. Its secret, if it has one, is"
              + " in ISOLUME_OIDC_CLIENT_SECRET.")
  private String clientId = "";

  @Option(
      names = "--oidc-scope",
      paramLabel = "SCOPE",
      description = "Ask for this scope too, besides openid and profile.")
  private List<String> scopes = new ArrayList<>();

  @Option(
      names = "--oidc-role-claim",
      paramLabel = "CLAIM",
      description = "The claim that gives the role, such as realm_access.roles (default: roles).")
  private String roleClaim = "roles";

  @Option(
      names = "--oidc-role",
      paramLabel = "VALUE=ROLE",
      description =
          "The role for a value of that claim. ROLE@SITE,SITE limits it to the sites with those IDs"
              + " (default: isolume-viewer=viewer, and so on).")
  private Map<String, String> roles = new HashMap<>();

  @Option(
      names = "--rate-limit",
      paramLabel = "N",
      description = "Requests a second for each caller, on each gateway (default: 500).")
  private int requestsPerSecond = 500;

  AccessSettings settings(Map<String, Caller> ownTokens, @Nullable String clientSecret) {
    Map<String, OidcSettings.Grant> byValue = new HashMap<>();
    roles.forEach((value, role) -> byValue.put(value, grant(role)));
    if (roles.isEmpty()) {
      for (GivenRole role : GivenRole.values()) {
        byValue.put("isolume-" + role, new OidcSettings.Grant(role.role(), List.of()));
      }
    }
    if (issuer == null && !clientId.isBlank()) {
      throw new BadInputException("--oidc-client-id needs --oidc-issuer.");
    }
    OidcSettings.Client client =
        clientId.isBlank()
            ? null
            : new OidcSettings.Client(
                clientId,
                clientSecret == null || clientSecret.isEmpty() ? null : clientSecret,
                Stream.concat(Stream.of("openid", "profile"), scopes.stream()).distinct().toList());
    OidcSettings oidc =
        issuer == null ? null : new OidcSettings(issuer, audience, roleClaim, byValue, client);
    return new AccessSettings(oidc, ownTokens, requestsPerSecond);
  }

  private static OidcSettings.Grant grant(String given) {
    String[] parts = given.split("@", 2);
    GivenRole role =
        Arrays.stream(GivenRole.values())
            .filter(each -> each.name().equalsIgnoreCase(parts[0]))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--oidc-role: "
                            + Text.quote(parts[0])
                            + " is not one of "
                            + List.of(GivenRole.values())
                            + "."));
    List<String> sites = parts.length == 1 ? List.of() : List.of(parts[1].split(",", -1));
    for (String site : sites) {
      if (!site.matches("[A-Za-z0-9][\\w.-]{0,63}")) {
        throw new BadInputException(
            "--oidc-role: "
                + Text.quote(site)
                + " is not a site's ID. GET /api/v1/sites lists them.");
      }
    }
    return new OidcSettings.Grant(role.role(), sites);
  }
}
