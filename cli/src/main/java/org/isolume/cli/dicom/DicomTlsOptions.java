package org.isolume.cli.dicom;

import java.nio.file.Path;
import org.isolume.cli.help.FlagGroup;
import org.isolume.gateway.dicomio.DimseTls;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files for DICOM connections that use TLS. */
@FlagGroup("DICOM")
final class DicomTlsOptions {
  @Option(
      names = "--dicom-certificate",
      paramLabel = "PEM",
      description = "The certificate to show to DICOM peers.")
  private @Nullable Path certificate;

  @Option(names = "--dicom-key", paramLabel = "PEM", description = "Its PKCS #8 private key.")
  private @Nullable Path key;

  @Option(
      names = "--dicom-trust",
      paramLabel = "PEM",
      description = "The authorities, or the peers' own certificates, that DICOM peers must match.")
  private @Nullable Path trusted;

  /** With another identity to fall back on, if there is one. */
  DimseTls load(@Nullable Path otherCertificate, @Nullable Path otherKey) {
    return certificate == null && key == null
        ? new DimseTls(otherCertificate, otherKey, trusted)
        : new DimseTls(certificate, key, trusted);
  }

  boolean namesTrust() {
    return trusted != null;
  }
}
