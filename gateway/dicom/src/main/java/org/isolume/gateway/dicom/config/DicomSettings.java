package org.isolume.gateway.dicom.config;

import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.gateway.dicomio.DimseTls;
import org.isolume.v1.DicomConfig;
import org.jspecify.annotations.Nullable;

/**
 * The DICOM gateway's settings.
 *
 * @param listener null for STOW-RS alone
 * @param tls the identity and the trust for every DICOM connection that uses TLS
 * @param pacsCredentials for STOW-RS to the destination named {@link #PACS}
 */
public record DicomSettings(
    String aeTitle,
    @Nullable Listener listener,
    DimseTls tls,
    DicomConfig config,
    @Nullable String pacsCredentials,
    long maxInstanceBytes) {
  /** The name of the destination that flags set up. */
  public static final String PACS = "pacs";

  /** Where associations are accepted. Port 0 is any free one. */
  public record Listener(String host, int port, boolean tls) {
    public Listener {
      if (port < 0 || port > 0xFFFF) {
        throw new BadInputException("--dicom-port must be from 0 to 65535.");
      }
    }
  }

  public DicomSettings {
    DimsePeer.checkAeTitle(aeTitle);
    if (listener != null && listener.tls() && !tls.hasIdentity()) {
      throw new BadInputException("--dicom-tls needs --dicom-certificate and --dicom-key.");
    }
    if (maxInstanceBytes <= 0) {
      throw new BadInputException("--dicom-max-mib must be at least 1.");
    }
  }

  /** Without the credentials. */
  @Override
  public String toString() {
    return "DICOM settings of " + aeTitle;
  }
}
