package org.isolume.gateway.access;

import io.micronaut.security.rules.SecurityRule;
import java.util.Arrays;
import java.util.List;
import org.isolume.v1.Caller;

/**
 * The values for {@code @Secured}. A route names one, the least role that it needs; a caller holds
 * the name of every {@link RequiredRole} that admits them.
 */
public final class RoleNames {
  public static final String ANYONE = SecurityRule.IS_ANONYMOUS;
  public static final String STATES = "STATES";
  public static final String VIEWER = "VIEWER";
  public static final String PHYSICIST = "PHYSICIST";
  public static final String ADMINISTRATOR = "ADMINISTRATOR";
  public static final String CLINICIAN = "CLINICIAN";
  public static final String PHYSICIST_OR_CLINICIAN = "PHYSICIST_OR_CLINICIAN";

  private RoleNames() {}

  public static List<String> heldBy(Caller caller) {
    return Arrays.stream(RequiredRole.values())
        .filter(required -> required.admits(caller))
        .map(RequiredRole::name)
        .toList();
  }

  public static RequiredRole parse(String name) {
    return switch (name) {
      case ANYONE -> RequiredRole.ANYONE;
      case SecurityRule.IS_AUTHENTICATED -> RequiredRole.ANY_ROLE;
      case SecurityRule.DENY_ALL -> RequiredRole.INTERNAL;
      default -> RequiredRole.valueOf(name);
    };
  }
}
