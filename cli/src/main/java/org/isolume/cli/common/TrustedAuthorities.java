package org.isolume.cli.common;

import java.nio.file.Path;
import org.isolume.core.BadInputException;
import org.isolume.rpc.internal.AddedTrust;

/** The certificate authorities that every outgoing connection trusts beside the system's. */
public final class TrustedAuthorities {
  private TrustedAuthorities() {}

  /** Adds those of the file that ISOLUME_TRUST_CA names, if it names one. */
  public static void addFromEnvironment() {
    String file = System.getenv("ISOLUME_TRUST_CA");
    if (file != null && !file.isBlank()) {
      add(Path.of(file));
    }
  }

  /** Adds those of a PEM file, and returns what takes them away again. */
  public static Runnable add(Path file) {
    try {
      return AddedTrust.install(file);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }
}
