package org.isolume.daemon.meter;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.isolume.core.BadInputException;

/** Reads the files that set a meter or an emulator up. */
public final class SmallFiles {
  private SmallFiles() {}

  public static byte[] read(Path file, int maxBytes) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(maxBytes + 1);
      if (content.length > maxBytes) {
        throw new BadInputException(
            file + " is larger than the limit of " + (maxBytes >> 20) + " MiB.");
      }
      return content;
    } catch (NoSuchFileException e) {
      throw new BadInputException("Cannot read " + file + ": no such file.", e);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + file + ": " + e.getMessage() + ".", e);
    }
  }
}
