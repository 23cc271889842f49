package org.isolume.cli.serve;

import java.net.URI;
import java.util.Objects;
import org.isolume.cli.help.FlagGroup;
import org.isolume.services.fleet.alerts.MailSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for alerts by e-mail. */
@FlagGroup("Mail")
final class MailOptions {
  @Option(
      names = "--smtp",
      paramLabel = "URL",
      description = "The mail server for alerts: smtp://, smtps:// or smtp+plain://HOST:PORT.")
  private @Nullable URI server;

  @Option(names = "--smtp-from", paramLabel = "ADDRESS", description = "The alerts' sender.")
  private String from = "";

  @Option(
      names = "--smtp-user",
      paramLabel = "NAME",
      description = "With its password in ISOLUME_SMTP_PASSWORD.")
  private String user = "";

  @Nullable MailSettings settings() {
    return server == null
        ? null
        : new MailSettings(
            server,
            from,
            user,
            Objects.requireNonNullElse(System.getenv("ISOLUME_SMTP_PASSWORD"), ""));
  }
}
