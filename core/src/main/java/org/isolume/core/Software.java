package org.isolume.core;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;

/** Identifies this build, for the records that it writes. */
public final class Software {
  private static final String VERSION =
      describe(
          Objects.requireNonNullElse(
              Software.class.getPackage().getImplementationVersion(), "unpackaged"),
          gitProperties());

  private Software() {}

  /**
   * The release and the commit that it was built from, such as {@code 0.3.0+1a2b3c4}. {@code
   * .modified} follows if the sources differed from that commit, and a build without git gives the
   * release alone. The release is "unpackaged" when running from class folders.
   */
  public static String version() {
    return VERSION;
  }

  static String describe(String release, Properties git) {
    String commit = git.getProperty("git.commit.id.abbrev", "");
    if (commit.isEmpty()) {
      return release;
    }
    boolean modified = Boolean.parseBoolean(git.getProperty("git.dirty"));
    return release + "+" + commit + (modified ? ".modified" : "");
  }

  private static Properties gitProperties() {
    Properties git = new Properties();
    try (InputStream in = Software.class.getResourceAsStream("git.properties")) {
      if (in != null) {
        git.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return git;
  }
}
