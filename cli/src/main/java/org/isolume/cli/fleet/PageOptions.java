package org.isolume.cli.fleet;

import picocli.CommandLine.Option;

/** The flags that choose a page of a long list. */
final class PageOptions {
  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "Rows to show, at most 1000 (default 100).")
  int size;

  @Option(
      names = "--page",
      paramLabel = "TOKEN",
      description = "Go on where an earlier list ended.")
  String token = "";
}
