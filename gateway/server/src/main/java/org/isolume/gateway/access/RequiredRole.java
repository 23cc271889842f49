package org.isolume.gateway.access;

import org.isolume.v1.Caller;
import org.isolume.v1.Role;

/** Who may use a route or an RPC. */
public enum RequiredRole {
  /** Needs no credentials. Such a route holds no data, or checks a credential in its body. */
  ANYONE,
  /** Any of the roles, a workstation's too. */
  ANY_ROLE,
  /** A viewer, or a token that reads states and nothing else. */
  STATES,
  VIEWER,
  PHYSICIST,
  ADMINISTRATOR,
  /** Opens patient data, so no other role includes it. */
  CLINICIAN,
  PHYSICIST_OR_CLINICIAN,
  /** Enrolled daemons alone. */
  WORKSTATION,
  /** No outside caller: only the gateway's own code. */
  INTERNAL;

  public boolean admits(Role role) {
    return switch (this) {
      case ANYONE -> true;
      case ANY_ROLE -> STATES.admits(role) || WORKSTATION.admits(role);
      case STATES -> role == Role.ROLE_STATES || VIEWER.admits(role);
      case VIEWER -> role == Role.ROLE_VIEWER || PHYSICIST_OR_CLINICIAN.admits(role);
      case PHYSICIST -> role == Role.ROLE_PHYSICIST || ADMINISTRATOR.admits(role);
      case ADMINISTRATOR -> role == Role.ROLE_ADMINISTRATOR;
      case CLINICIAN -> role == Role.ROLE_CLINICIAN;
      case PHYSICIST_OR_CLINICIAN -> PHYSICIST.admits(role) || CLINICIAN.admits(role);
      case WORKSTATION -> role == Role.ROLE_WORKSTATION;
      case INTERNAL -> false;
    };
  }

  /** Whether any of a caller's roles does, at any site. */
  public boolean admits(Caller caller) {
    return Rights.of(caller).stream().anyMatch(grant -> admits(grant.getRole()));
  }
}
