package org.isolume.cli.common;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import org.isolume.cli.help.FlagGroup;
import org.isolume.core.BadInputException;
import org.isolume.daemon.store.UserHome;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where central QA keeps its data. */
@FlagGroup(FlagGroup.SERVER)
public final class DataOptions {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The data folder (default: ISOLUME_DATA, or ~/.isolume/data).")
  private @Nullable Path folder;

  @Option(
      names = "--database",
      paramLabel = "URL",
      description =
          "jdbc:postgresql://HOST:PORT/NAME, with the password in ISOLUME_DATABASE_PASSWORD"
              + " (default: ISOLUME_DATABASE, or an embedded database in the data folder).")
  private @Nullable String url = System.getenv("ISOLUME_DATABASE");

  @Option(
      names = "--database-user",
      paramLabel = "NAME",
      description = "Default: ISOLUME_DATABASE_USER, or isolume.")
  private String user =
      Objects.requireNonNullElse(System.getenv("ISOLUME_DATABASE_USER"), "isolume");

  /** It may not exist yet. */
  public Path folder() {
    if (folder != null) {
      return folder;
    }
    String chosen = System.getenv("ISOLUME_DATA");
    return chosen == null ? home("data") : Path.of(chosen);
  }

  /** Makes the data folder if the database is the embedded one. */
  public DatabaseSettings database() {
    return url == null
        ? DatabaseSettings.embedded(madeFolder())
        : new DatabaseSettings(
            url, user, Objects.requireNonNullElse(System.getenv("ISOLUME_DATABASE_PASSWORD"), ""));
  }

  public boolean isEmbedded() {
    return url == null;
  }

  /** Keeps an emulated fleet apart from a real one, unless the user chose a folder. */
  public void preferDemoFolder() {
    if (folder == null && System.getenv("ISOLUME_DATA") == null) {
      folder = home("demo");
    }
  }

  /** A new folder is its owner's alone. */
  public Path madeFolder() {
    try {
      return Files.isDirectory(folder())
          ? folder()
          : Files.createDirectories(folder(), permissions("rwx------"));
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot make the data folder " + folder() + ". Choose another with --data.", e);
    }
  }

  /** None where files have no POSIX permissions. */
  static FileAttribute<?>[] permissions(String mode) {
    return FileSystems.getDefault().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  private static Path home(String name) {
    return UserHome.resolve(".isolume", name);
  }
}
