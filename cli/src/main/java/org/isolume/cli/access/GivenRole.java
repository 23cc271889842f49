package org.isolume.cli.access;

import java.util.Locale;
import org.isolume.v1.Role;

/** The roles that an administrator can give, as they are typed. */
public enum GivenRole {
  VIEWER,
  CLINICIAN,
  PHYSICIST,
  ADMINISTRATOR;

  public Role role() {
    return Role.valueOf("ROLE_" + name());
  }

  static String word(Role role) {
    return role.name().replace("ROLE_", "").toLowerCase(Locale.ROOT);
  }

  @Override
  public String toString() {
    return word(role());
  }
}
