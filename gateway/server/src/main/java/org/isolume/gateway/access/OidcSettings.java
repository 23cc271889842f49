package org.isolume.gateway.access;

import java.net.URI;
import java.util.Map;
import org.isolume.core.BadInputException;
import org.isolume.rpc.Channels;
import org.isolume.v1.Role;

/**
 * The OpenID Connect provider whose tokens are accepted.
 *
 * @param roleClaim the claim that lists a user's groups; dots reach into an object
 * @param roles the role that each value of that claim gives
 */
public record OidcSettings(URI issuer, String audience, String roleClaim, Map<String, Role> roles) {
  public OidcSettings {
    roles = Map.copyOf(roles);
    if (!isProtected(issuer)) {
      throw new BadInputException("The OIDC issuer must be an https address, not " + issuer + ".");
    }
    if (audience.isBlank()) {
      throw new BadInputException(
          "--oidc-issuer needs --oidc-audience, or a token made for any other program would do.");
    }
  }

  static boolean isProtected(URI address) {
    return address.getHost() != null
        && ("https".equals(address.getScheme())
            || ("http".equals(address.getScheme()) && Channels.isLoopback(address.getHost())));
  }
}
