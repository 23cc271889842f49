package org.isolume.gateway.access;

import java.net.URI;
import java.util.List;
import java.util.Map;
import org.isolume.core.BadInputException;
import org.isolume.rpc.Channels;
import org.isolume.v1.Role;
import org.jspecify.annotations.Nullable;

/**
 * The OpenID Connect provider whose tokens are accepted.
 *
 * @param audience of the bearer tokens that are accepted; empty for none
 * @param roleClaim the claim that lists a user's groups; dots reach into an object
 * @param roles what each value of that claim gives
 * @param client how the provider knows the dashboard; null if nobody signs in there
 */
public record OidcSettings(
    URI issuer,
    String audience,
    String roleClaim,
    Map<String, Grant> roles,
    @Nullable Client client) {
  /**
   * A role.
   *
   * @param sites the names or IDs of the only sites where it holds; empty for the whole fleet
   */
  public record Grant(Role role, List<String> sites) {}

  /**
   * The dashboard's registration at the provider.
   *
   * @param secret null for a public client
   * @param checkSeconds how long a session is used before the provider is asked about it again
   */
  public record Client(String id, @Nullable String secret, List<String> scopes, int checkSeconds) {
    public Client {
      if (checkSeconds < 1 || checkSeconds > 240) {
        throw new BadInputException(
            "--oidc-check-seconds takes 1 to 240, not " + checkSeconds + ".");
      }
    }

    @Override
    public String toString() {
      return id;
    }
  }

  public OidcSettings {
    roles = Map.copyOf(roles);
    if (!isProtected(issuer)) {
      throw new BadInputException("The OIDC issuer must be an https address, not " + issuer + ".");
    }
    if (audience.isBlank() && client == null) {
      throw new BadInputException(
          "--oidc-issuer needs --oidc-audience or --oidc-client-id, or a token made for any other"
              + " program would do.");
    }
  }

  static boolean isProtected(URI address) {
    return address.getHost() != null
        && ("https".equals(address.getScheme())
            || ("http".equals(address.getScheme()) && Channels.isLoopback(address.getHost())));
  }
}
