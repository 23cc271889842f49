package org.isolume.gateway.dicomio;

import java.io.IOException;

/** A fault in the network or at the peer. The message is for the user. */
public final class DimseException extends IOException {
  private static final long serialVersionUID = 1;

  public DimseException(String message) {
    super(message);
  }

  DimseException(String message, Throwable cause) {
    super(message, cause);
  }
}
