package org.isolume.testing;

import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.Stream;

/** A certificate authority that no system trusts, made by OpenSSL in a folder. */
public record PrivateAuthority(Path folder) {
  public PrivateAuthority {
    request(folder, "ca", "/CN=Authority " + UUID.randomUUID(), "-addext", "keyUsage=keyCertSign");
  }

  public Path certificate() {
    return folder.resolve("ca.crt");
  }

  /** Writes NAME.crt and NAME.key, for localhost and 127.0.0.1, and returns the first. */
  public Path issue(String name) {
    request(
        folder,
        name,
        "/CN=" + name,
        "-CA",
        "ca.crt",
        "-CAkey",
        "ca.key",
        "-addext",
        "basicConstraints=CA:FALSE",
        "-addext",
        "subjectAltName=DNS:localhost,IP:127.0.0.1");
    return folder.resolve(name + ".crt");
  }

  public Path key(String name) {
    return folder.resolve(name + ".key");
  }

  private static void request(Path folder, String name, String subject, String... more) {
    Stream<Object> words =
        Stream.of(
            Needs.program("openssl"),
            "req",
            "-x509",
            "-days",
            2,
            "-newkey",
            "ec",
            "-pkeyopt",
            "ec_paramgen_curve:P-256",
            "-noenc",
            "-keyout",
            name + ".key",
            "-out",
            name + ".crt",
            "-subj",
            subject);
    ProcessBuilder openssl = Listener.command(Stream.concat(words, Stream.of(more)).toArray());
    Programs.Result made = Programs.run(openssl.directory(folder.toFile()));
    if (made.status() != 0) {
      throw new IllegalStateException(made.err());
    }
  }
}
