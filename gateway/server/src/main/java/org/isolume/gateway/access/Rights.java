package org.isolume.gateway.access;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;
import org.isolume.v1.RoleGrant;

/**
 * The roles of a caller, each with its own sites. Only a provider's user can have several.
 *
 * <p>Services and routes know one role and one list of sites. Before each call the caller is
 * therefore {@linkplain #narrowed narrowed} to the sites where the role that it needs holds. A
 * narrowed caller keeps all its grants, and can be narrowed again for another call.
 */
public final class Rights {
  private static final List<Role> LARGEST_FIRST =
      List.of(Role.ROLE_ADMINISTRATOR, Role.ROLE_PHYSICIST, Role.ROLE_CLINICIAN, Role.ROLE_VIEWER);

  private Rights() {}

  /** Largest first, and never empty. */
  public static List<RoleGrant> of(Caller caller) {
    return caller.getGrantsCount() > 0
        ? caller.getGrantsList()
        : List.of(grant(caller.getRole(), caller.getSiteIdsList()));
  }

  /** The caller with the sites where a required role holds; unchanged if it holds nowhere. */
  public static Caller narrowed(Caller caller, RequiredRole required) {
    List<RoleGrant> admitted =
        caller.getGrantsList().stream().filter(grant -> required.admits(grant.getRole())).toList();
    if (admitted.isEmpty()
        || required == RequiredRole.ANYONE
        || required == RequiredRole.ANY_ROLE) {
      return caller;
    }
    return caller.toBuilder()
        .setRole(admitted.get(admitted.size() - 1).getRole())
        .clearSiteIds()
        .addAllSiteIds(sites(admitted))
        .build();
  }

  /** Gives a caller these grants alone: one for each role, without those that add nothing. */
  static Caller given(Caller caller, List<RoleGrant> grants) {
    List<RoleGrant> kept = new ArrayList<>();
    for (Role role : LARGEST_FIRST) {
      List<RoleGrant> same = grants.stream().filter(grant -> grant.getRole() == role).toList();
      RoleGrant joined = grant(role, sites(same));
      if (!same.isEmpty() && kept.stream().noneMatch(larger -> covers(larger, joined))) {
        kept.add(joined);
      }
    }
    RoleGrant largest = kept.isEmpty() ? RoleGrant.getDefaultInstance() : kept.get(0);
    return caller.toBuilder()
        .setRole(largest.getRole())
        .clearSiteIds()
        .addAllSiteIds(largest.getSiteIdsList())
        .clearGrants()
        .addAllGrants(kept.size() > 1 ? kept : List.of())
        .build();
  }

  /** Whether one caller may do all that another may, wherever the other may. */
  static boolean includes(Caller larger, Caller other) {
    return of(other).stream()
        .allMatch(held -> of(larger).stream().anyMatch(grant -> covers(grant, held)));
  }

  static RoleGrant grant(Role role, List<String> siteIds) {
    return RoleGrant.newBuilder().setRole(role).addAllSiteIds(siteIds).build();
  }

  private static boolean covers(RoleGrant larger, RoleGrant other) {
    return Arrays.stream(RequiredRole.values())
            .allMatch(
                required -> !required.admits(other.getRole()) || required.admits(larger.getRole()))
        && sites(List.of(larger, other)).equals(larger.getSiteIdsList());
  }

  private static List<String> sites(List<RoleGrant> grants) {
    return grants.stream().anyMatch(grant -> grant.getSiteIdsCount() == 0)
        ? List.of()
        : grants.stream()
            .flatMap(grant -> grant.getSiteIdsList().stream())
            .distinct()
            .sorted()
            .toList();
  }
}
