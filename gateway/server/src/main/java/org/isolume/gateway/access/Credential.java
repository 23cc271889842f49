package org.isolume.gateway.access;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A secret that a caller presents: a bearer token, or the value of a session's cookie. */
public record Credential(String secret, boolean session) {
  private static final String BEARER = "Bearer ";

  /** The token in an Authorization header. */
  public static Optional<Credential> bearer(@Nullable String header) {
    return header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
        ? Optional.of(new Credential(header.substring(BEARER.length()).strip(), false))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return session ? "a session" : "a token";
  }
}
