package org.isolume.gateway.dicomio;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** Another DICOM node: its AE title and where it listens. */
public record DimsePeer(String aeTitle, String host, int port) {
  private static final Pattern ADDRESS =
      Pattern.compile("(.+)@(\\[[\\p{XDigit}:.]+]|[\\w.-]+):(\\d{1,5})");

  public DimsePeer {
    checkAeTitle(aeTitle);
    if (port < 1 || port > 0xFFFF) {
      throw new BadInputException("The port of " + aeTitle + " must be from 1 to 65535.");
    }
  }

  /** Reads {@code AE@HOST:PORT}. */
  public static DimsePeer parse(String address) {
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches()) {
      throw new BadInputException(
          Text.quote(address) + " is not a DICOM address such as ORTHANC@localhost:4242.");
    }
    return new DimsePeer(parts.group(1), parts.group(2), Integer.parseInt(parts.group(3)));
  }

  /** Returns the title if it is a valid one (PS3.5 6.2). */
  public static String checkAeTitle(String title) {
    if (!title.matches("[ -~&&[^\\\\]]{1,16}") || !title.strip().equals(title)) {
      throw new BadInputException(
          Text.quote(title)
              + " is not an AE title, which has 1 to 16 ASCII characters and no backslash.");
    }
    return title;
  }

  @Override
  public String toString() {
    return aeTitle + "@" + host + ":" + port;
  }
}
