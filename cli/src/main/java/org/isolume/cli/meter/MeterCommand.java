package org.isolume.cli.meter;

import picocli.CommandLine.Command;

/** {@code isolume meter}. */
@Command(
    name = "meter",
    description = "List ports, compare meters, and store a meter's correction and uncertainty.",
    subcommands = {
      PortsCommand.class,
      LightCommand.class,
      AmbientCommand.class,
      MeasureCommand.class,
      CompareCommand.class,
      CorrectCommand.class,
      SetCommand.class,
      ListCommand.class,
      RemoveCommand.class
    })
public final class MeterCommand {}
