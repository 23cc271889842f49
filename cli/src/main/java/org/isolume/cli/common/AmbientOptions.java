package org.isolume.cli.common;

import org.isolume.cli.help.FlagGroup;
import org.isolume.v1.Ambient;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give the room light. */
@FlagGroup("Room light")
public final class AmbientOptions {
  @Option(
      names = "--ambient",
      paramLabel = "CD_M2",
      description = "Room light that the screen reflects, in cd/m2.")
  private @Nullable Double reflectedLuminance;

  @Option(
      names = "--lux",
      paramLabel = "E",
      description = "Room light that falls on the screen; needs --reflection.")
  private @Nullable Double illuminanceLux;

  @Option(
      names = "--reflection",
      paramLabel = "RD",
      description = "The screen's diffuse reflection coefficient, in cd/m2 per lux.")
  private @Nullable Double reflectionCoefficient;

  /** Empty when no flag was given. */
  public Ambient toMessage() {
    Ambient.Builder ambient = Ambient.newBuilder();
    if (reflectedLuminance != null) {
      ambient.setReflectedLuminance(reflectedLuminance);
    }
    if (illuminanceLux != null) {
      ambient.setIlluminanceLux(illuminanceLux);
    }
    if (reflectionCoefficient != null) {
      ambient.setReflectionCoefficient(reflectionCoefficient);
    }
    return ambient.build();
  }
}
