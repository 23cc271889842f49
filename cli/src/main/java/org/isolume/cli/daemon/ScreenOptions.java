package org.isolume.cli.daemon;

import picocli.CommandLine.Option;

/** The flags of a command that takes the screen. */
final class ScreenOptions {
  @Option(
      names = "--screen",
      paramLabel = "N",
      description = "The display's number, connector or key, when there are several.")
  String display = "";

  @Option(
      names = "--now",
      description =
          "Begin without the warning on the screen, as when you are the one sitting at it.")
  boolean now;
}
