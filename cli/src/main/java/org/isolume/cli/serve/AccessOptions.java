package org.isolume.cli.serve;

import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import org.isolume.cli.access.GivenRole;
import org.isolume.gateway.access.AccessSettings;
import org.isolume.gateway.access.OidcSettings;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say whom the gateway lets in, and how often. */
final class AccessOptions {
  @Option(
      names = "--oidc-issuer",
      paramLabel = "URL",
      description = "Accept this OpenID Connect provider's bearer tokens.")
  private @Nullable URI issuer;

  @Option(
      names = "--oidc-audience",
      paramLabel = "NAME",
      description = "The audience that they must be made for.")
  private String audience = "";

  @Option(
      names = "--oidc-role-claim",
      paramLabel = "CLAIM",
      description = "The claim that gives the role, such as realm_access.roles (default: roles).")
  private String roleClaim = "roles";

  @Option(
      names = "--oidc-role",
      paramLabel = "VALUE=ROLE",
      description =
          "The role for a value of that claim (default: isolume-viewer=viewer, and so on).")
  private Map<String, GivenRole> roles = new HashMap<>();

  @Option(
      names = "--rate-limit",
      paramLabel = "N",
      description = "Requests a second for each caller, on each gateway (default: 500).")
  private int requestsPerSecond = 500;

  AccessSettings settings(Map<String, Caller> ownTokens) {
    Map<String, Role> byValue = new HashMap<>();
    roles.forEach((value, role) -> byValue.put(value, role.role()));
    if (roles.isEmpty()) {
      for (GivenRole role : GivenRole.values()) {
        byValue.put("isolume-" + role, role.role());
      }
    }
    OidcSettings oidc =
        issuer == null ? null : new OidcSettings(issuer, audience, roleClaim, byValue);
    return new AccessSettings(oidc, ownTokens, requestsPerSecond);
  }
}
