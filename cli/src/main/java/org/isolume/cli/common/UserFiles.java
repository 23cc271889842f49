package org.isolume.cli.common;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.AtomicFile;
import org.isolume.core.internal.AtomicFile.Readers;
import org.isolume.v1.OutputFile;
import org.isolume.v1.ReportFormat;

/** Reads and writes the files that a user names, with errors that the user can act on. */
public final class UserFiles {
  private static final Path STANDARD_INPUT = Path.of("-");

  private UserFiles() {}

  /** The whole file, or standard input for {@code -}. */
  public static byte[] read(Path path, long maxBytes) {
    try (InputStream in = path.equals(STANDARD_INPUT) ? System.in : Files.newInputStream(path)) {
      if (!Files.isRegularFile(path) || Files.size(path) <= maxBytes) {
        byte[] content = in.readNBytes((int) Math.min(maxBytes + 1, Integer.MAX_VALUE - 8));
        if (content.length <= maxBytes) {
          return content;
        }
      }
      throw new BadInputException(
          nameOf(path) + " is larger than the limit of " + (maxBytes >> 20) + " MiB.");
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + path + ": " + reason(e) + ".", e);
    }
  }

  /** Writes a file whole or not at all, and makes its folder if need be. */
  public static void write(Path path, byte[] content) {
    try {
      if (Files.isSymbolicLink(path) || (Files.exists(path) && !Files.isRegularFile(path))) {
        Files.write(path, content);
        return;
      }
      Files.createDirectories(path.toAbsolutePath().resolveSibling("."));
      try (AtomicFile file = new AtomicFile(path, Readers.DEFAULT)) {
        file.append(content);
        file.commit();
      }
    } catch (IOException e) {
      throw new BadInputException("Cannot write " + path + ": " + reason(e) + ".", e);
    }
  }

  /** Refuses, before any work is done, a folder that could not be written to afterwards. */
  public static void requireFolder(Path folder) {
    Path existing = folder.toAbsolutePath();
    while (existing != null && !Files.exists(existing)) {
      existing = existing.getParent();
    }
    if (existing == null || !Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new BadInputException(
          "Cannot write to "
              + folder
              + ": "
              + existing
              + " is not a folder that you can write to.");
    }
  }

  /** Writes a service's files into a folder. */
  public static void writeAll(Path folder, List<OutputFile> files) {
    for (OutputFile file : files) {
      if (!file.getName().matches("\\w[\\w.-]*")) {
        throw new IllegalStateException("The server named a file '" + file.getName() + "'");
      }
      write(folder.resolve(file.getName()), file.getContent().toByteArray());
    }
  }

  /** The format that a report's file name asks for. */
  public static ReportFormat reportFormat(Path path) {
    String name = nameOf(path).toLowerCase(Locale.ROOT);
    if (name.endsWith(".pdf")) {
      return ReportFormat.REPORT_FORMAT_PDF;
    }
    if (name.endsWith(".html") || name.endsWith(".htm")) {
      return ReportFormat.REPORT_FORMAT_HTML;
    }
    throw new BadInputException(
        "A report's name must end in .pdf or .html, and " + path + " does not.");
  }

  /** What to call the file in messages and reports. */
  public static String nameOf(Path path) {
    Path name = path.getFileName();
    return path.equals(STANDARD_INPUT)
        ? "standard input"
        : String.valueOf(name == null ? path : name);
  }

  /** The cause of a fault, for the end of a message. */
  public static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileAlreadyExistsException clash) {
      return clash.getFile() + " is not a folder";
    }
    return String.valueOf(
        e instanceof FileSystemException fault ? fault.getReason() : e.getMessage());
  }
}
