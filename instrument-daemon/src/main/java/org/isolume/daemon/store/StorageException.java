package org.isolume.daemon.store;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Objects;

/** Thrown when the workstation's data cannot be read or written. */
public final class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  StorageException(Path path, IOException cause) {
    super("Cannot use " + path + ": " + reason(cause) + ".", cause);
  }

  private static String reason(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof FileAlreadyExistsException clash) {
      return clash.getFile() + " is not a folder";
    }
    return Objects.requireNonNullElse(
        cause instanceof FileSystemException fault ? fault.getReason() : cause.getMessage(),
        "no such file or folder");
  }
}
