package org.isolume.core;

import java.util.Objects;

/** Identifies this build, for the records that it writes. */
public final class Software {
  private Software() {}

  /** The version in the jar's manifest, or "unpackaged" when running from class folders. */
  public static String version() {
    return Objects.requireNonNullElse(
        Software.class.getPackage().getImplementationVersion(), "unpackaged");
  }
}
