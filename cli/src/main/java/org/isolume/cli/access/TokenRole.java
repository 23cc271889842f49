package org.isolume.cli.access;

import org.isolume.v1.Role;

/** A role that a token can be given: those of accounts, and one that reads only states. */
enum TokenRole {
  STATES,
  VIEWER,
  CLINICIAN,
  PHYSICIST,
  ADMINISTRATOR;

  Role role() {
    return Role.valueOf("ROLE_" + name());
  }

  @Override
  public String toString() {
    return GivenRole.word(role());
  }
}
