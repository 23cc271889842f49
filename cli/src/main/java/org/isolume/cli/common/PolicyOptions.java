package org.isolume.cli.common;

import org.isolume.cli.help.FlagGroup;
import org.isolume.v1.CheckRequest;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what to judge by, and what to call the display. */
@FlagGroup("For the report")
public final class PolicyOptions {
  @FlagGroup(FlagGroup.USUAL)
  @Option(
      names = "--policy",
      paramLabel = "ID",
      description =
          "A policy's id or a .json file (default tg18-primary, or isolume-pathology for sRGB); see 'isolume policies'.")
  private String policy = "";

  @Option(
      names = "--display-name",
      paramLabel = "NAME",
      description = "The display's name, for the report.")
  private String displayName = "";

  @Option(
      names = "--display-model",
      paramLabel = "MODEL",
      description = "Its model, for the report.")
  private String model = "";

  @Option(
      names = "--display-serial",
      paramLabel = "NUMBER",
      description = "Its serial number, for the report.")
  private String serialNumber = "";

  @Mixin private OccasionOptions occasion = new OccasionOptions();

  /** A request that lacks only its readings. */
  public CheckRequest.Builder toRequest() {
    return UserPolicies.choose(policy)
        .setDisplayName(displayName)
        .setDetails(occasion.toMessage().setModel(model).setSerialNumber(serialNumber));
  }
}
