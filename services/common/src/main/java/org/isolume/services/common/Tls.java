package org.isolume.services.common;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isolume.core.BadInputException;

/** A server's certificate chain and PKCS #8 private key, as PEM files. */
public record Tls(Path certificate, Path privateKey) {
  public Tls {
    for (Path file : List.of(certificate, privateKey)) {
      if (!Files.isReadable(file)) {
        throw new BadInputException("Cannot read the TLS file " + file + ".");
      }
    }
  }
}
