package org.isolume.cli;

import org.isolume.v1.CheckRequest;
import picocli.CommandLine.Option;

/** The flags that say what to judge by, and what to call the display. */
public final class PolicyOptions {
  @Option(
      names = "--policy",
      paramLabel = "ID",
      description = "A policy's id or a .json file (default tg18-primary); see 'isolume policies'.")
  private String policy = "tg18-primary";

  @Option(
      names = "--display-name",
      paramLabel = "NAME",
      description = "The display's name or serial number, for the report.")
  private String displayName = "";

  /** A request that lacks only its readings. */
  public CheckRequest.Builder toRequest() {
    return UserPolicies.choose(policy).setDisplayName(displayName);
  }
}
