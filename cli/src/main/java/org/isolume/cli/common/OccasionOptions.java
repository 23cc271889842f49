package org.isolume.cli.common;

import org.isolume.cli.help.FlagGroup;
import org.isolume.v1.DisplayDetails;
import picocli.CommandLine.Option;

/** The flags that say when, where and by whom the readings were taken. */
@FlagGroup("For the report")
public final class OccasionOptions {
  @Option(
      names = "--date",
      paramLabel = "DAY",
      description = "The day of the readings, such as 2026-03-31, for the report.")
  private String date = "";

  @Option(names = "--tester", paramLabel = "NAME", description = "Who took them, for the report.")
  private String tester = "";

  @Option(names = "--site", paramLabel = "NAME", description = "Where, for the report.")
  private String site = "";

  public DisplayDetails.Builder toMessage() {
    return DisplayDetails.newBuilder().setDate(date).setTester(tester).setSite(site);
  }
}
