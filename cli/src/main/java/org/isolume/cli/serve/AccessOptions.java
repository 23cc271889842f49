package org.isolume.cli.serve;

import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.cli.access.GivenRole;
import org.isolume.cli.help.FlagGroup;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.AccessSettings;
import org.isolume.gateway.access.OidcSettings;
import org.isolume.gateway.access.TrustedProxies;
import org.isolume.v1.Caller;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say whom the gateway lets in, and how often. */
@FlagGroup("Sign-on and access")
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
      names = "--oidc-check-seconds",
      paramLabel = "N",
      description =
          "Ask the provider this often whether a session's user may still be let in (default: 120).")
  private int checkSeconds = 120;

  @Option(
      names = "--oidc-role-claim",
      paramLabel = "CLAIM",
      description = "The claim that gives the role, such as realm_access.roles (default: roles).")
  private String roleClaim = "roles";

  @Option(
      names = "--oidc-role",
      paramLabel = "VALUE=ROLE",
      description =
          "The role for a value of that claim. ROLE@SITE,SITE limits it to the sites with those names or IDs"
              + " (default: isolume-viewer=viewer, and so on).")
  private Map<String, String> roles = new HashMap<>();

  @Option(
      names = "--rate-limit",
      paramLabel = "N",
      description = "Requests a second for each caller, on each gateway (default: 500).")
  private int requestsPerSecond = 500;

  @Option(
      names = "--trusted-proxy",
      paramLabel = "ADDRESS",
      split = ",",
      description =
          "A reverse proxy, or a network of them such as 10.0.0.0/8, whose X-Forwarded-For and X-Forwarded-Proto are believed.")
  private List<String> proxies = new ArrayList<>();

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
                Stream.concat(Stream.of("openid", "profile"), scopes.stream()).distinct().toList(),
                checkSeconds);
    OidcSettings oidc =
        issuer == null ? null : new OidcSettings(issuer, audience, roleClaim, byValue, client);
    return new AccessSettings(oidc, ownTokens, requestsPerSecond, new TrustedProxies(proxies));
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
    List<String> sites =
        parts.length == 1
            ? List.of()
            : Arrays.stream(parts[1].split(",", -1)).map(String::strip).toList();
    if (sites.contains("")) {
      throw new BadInputException(
          "--oidc-role: " + Text.quote(given) + " lacks a site's name or ID.");
    }
    return new OidcSettings.Grant(role.role(), sites);
  }
}
