package org.isolume.services.fleet.alerts;

import java.net.URI;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * The server that sends alerts by e-mail.
 *
 * @param server smtp://HOST:PORT, which uses STARTTLS, and demands it unless the host is loopback;
 *     smtps://HOST:PORT; or smtp+plain://HOST:PORT for a relay without TLS
 * @param user empty when the server asks for none
 */
public record MailSettings(URI server, String from, String user, String password) {
  public MailSettings {
    if (server.getHost() == null
        || !List.of("smtp", "smtps", "smtp+plain").contains(String.valueOf(server.getScheme()))) {
      throw new BadInputException(
          "A mail server is named as smtp://HOST:PORT, smtps://HOST:PORT or smtp+plain://HOST:PORT.");
    }
    if (!from.contains("@")) {
      throw new BadInputException(
          "Mail needs a sender's address, and " + Text.quote(from) + " is none.");
    }
  }

  @Override
  public String toString() {
    return server.getHost();
  }
}
