package org.isolume.gateway.access;

import com.nimbusds.jwt.JWTClaimsSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;

/** Gives a provider's user a name, a role and sites, from the claims of a checked token. */
public final class OidcUsers {
  /** A user with several roles gets the last of them. */
  private static final List<Role> PRECEDENCE =
      List.of(Role.ROLE_VIEWER, Role.ROLE_CLINICIAN, Role.ROLE_PHYSICIST, Role.ROLE_ADMINISTRATOR);

  private OidcUsers() {}

  /**
   * The sites are those of the groups that give that very role, so no role spreads to another's.
   */
  public static Caller of(JWTClaimsSet claims, OidcSettings settings) {
    List<OidcSettings.Grant> grants =
        groups(claims, settings.roleClaim()).stream()
            .map(group -> settings.roles().get(String.valueOf(group)))
            .filter(Objects::nonNull)
            .toList();
    Role role =
        grants.stream()
            .map(OidcSettings.Grant::role)
            .max(Comparator.comparingInt(PRECEDENCE::indexOf))
            .orElse(Role.ROLE_UNSPECIFIED);
    List<List<String>> sites =
        grants.stream()
            .filter(grant -> grant.role() == role)
            .map(OidcSettings.Grant::siteIds)
            .toList();
    Object name =
        Objects.requireNonNullElse(claims.getClaim("preferred_username"), claims.getSubject());
    return Caller.newBuilder()
        .setName("oidc:" + name)
        .setRole(role)
        .addAllSiteIds(
            sites.contains(List.of())
                ? List.of()
                : sites.stream().flatMap(List::stream).distinct().sorted().toList())
        .build();
  }

  /** Why a user has no role, for them to pass on to whoever set the provider up. */
  public static String whyNoRole(JWTClaimsSet claims, OidcSettings settings) {
    String claim = settings.roleClaim();
    // Entra ID names the claim here when a user has too many groups for a token.
    if (claims.getClaim("_claim_names") instanceof Map<?, ?> moved && moved.containsKey(claim)) {
      return "You are in too many groups for the provider to list them.";
    }
    return groups(claims, claim).isEmpty()
        ? "The provider sent nothing in the claim " + claim + "."
        : "None of your groups has a role in Isolume.";
  }

  private static Collection<?> groups(JWTClaimsSet claims, String claim) {
    Object value = claims.getClaim(claim);
    if (value == null) {
      value = claims.getClaims();
      for (String step : claim.split("\\.", -1)) {
        value = value instanceof Map<?, ?> object ? object.get(step) : null;
      }
    }
    return value instanceof Collection<?> list
        ? list
        : value instanceof String words ? Arrays.asList(words.split(" ", -1)) : List.of();
  }
}
