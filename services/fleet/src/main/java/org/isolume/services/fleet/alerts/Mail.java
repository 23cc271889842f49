package org.isolume.services.fleet.alerts;

import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.Properties;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.rpc.Channels;
import org.isolume.rpc.internal.ConnectionProblems;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.v1.AlertRoute;

/** Sends plain-text e-mail. */
final class Mail {
  private static final String TIMEOUT_MILLIS = "10000";

  private Mail() {}

  static InternetAddress address(String text) {
    try {
      return new InternetAddress(RequestFields.name("The e-mail address", text), true);
    } catch (AddressException e) {
      throw new BadInputException(Text.quote(text) + " is not one e-mail address.", e);
    }
  }

  static void send(MailSettings settings, AlertRoute route, MailText text) throws IOException {
    MimeMessage message =
        new MimeMessage(Session.getInstance(properties(settings))) {
          // The same in every attempt, so that a mailbox can drop a repeat.
          @Override
          protected void updateMessageID() throws MessagingException {
            setHeader("Message-ID", "<" + text.id() + "." + route.getId() + "@isolume>");
          }
        };
    try {
      message.setFrom(address(settings.from()));
      message.setRecipient(MimeMessage.RecipientType.TO, address(route.getEmailAddress()));
      message.setHeader("Auto-Submitted", "auto-generated");
      message.setSubject("Isolume: " + text.subject(), "UTF-8");
      message.setText(text.body(), "UTF-8");
      if (settings.user().isEmpty()) {
        Transport.send(message);
      } else {
        Transport.send(message, settings.user(), settings.password());
      }
    } catch (MessagingException | BadInputException e) {
      throw new IOException("The mail was not taken: " + ConnectionProblems.describe(e), e);
    }
  }

  private static Properties properties(MailSettings settings) {
    URI server = settings.server();
    boolean implicitTls = server.getScheme().equals("smtps");
    boolean startTls = server.getScheme().equals("smtp");
    boolean localRelay = startTls && Channels.isLoopback(server.getHost());
    Properties properties = new Properties();
    properties.putAll(
        Map.of(
            "mail.smtp.host", server.getHost(),
            "mail.smtp.port",
                Integer.toString(server.getPort() > 0 ? server.getPort() : implicitTls ? 465 : 25),
            "mail.smtp.ssl.enable", Boolean.toString(implicitTls),
            "mail.smtp.ssl.checkserveridentity", Boolean.toString(!localRelay),
            "mail.smtp.starttls.enable", Boolean.toString(startTls),
            "mail.smtp.starttls.required", Boolean.toString(startTls && !localRelay),
            "mail.smtp.connectiontimeout", TIMEOUT_MILLIS,
            "mail.smtp.timeout", TIMEOUT_MILLIS,
            "mail.smtp.writetimeout", TIMEOUT_MILLIS));
    if (localRelay) {
      // The connection does not leave this computer, and the relay's certificate has its public
      // name.
      properties.put("mail.smtp.ssl.trust", "*");
    }
    return properties;
  }
}
