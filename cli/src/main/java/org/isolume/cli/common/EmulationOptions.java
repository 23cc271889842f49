package org.isolume.cli.common;

import org.isolume.cli.help.FlagGroup;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.emulator.LightSource;
import org.isolume.daemon.emulator.MeasuredPanel;
import picocli.CommandLine.Option;

/** The flags that describe an emulated display and its meter. */
@FlagGroup(FlagGroup.EMULATOR)
final class EmulationOptions {
  @Option(
      names = "--emulate",
      paramLabel = "PANEL",
      description =
          "Emulate the meter and a display: srgb, gamma3.5, gamma2.2, gamma1.8, gsdf or a file of readings.")
  private String panel = "";

  @Option(names = "--seed", paramLabel = "N", description = "The seed of the emulator's noise.")
  private long seed = EmulatedScreen.Noise.TYPICAL.seed();

  @Option(
      names = "--emulated-noise",
      paramLabel = "PERCENT",
      description = "The meter's noise (default 0.2).")
  private double noisePercent = 100 * EmulatedScreen.Noise.TYPICAL.share();

  @Option(
      names = "--emulated-dark-noise",
      paramLabel = "CD_M2",
      description = "The meter's noise in the dark (default 0.002).")
  private double darkNoise = EmulatedScreen.Noise.TYPICAL.dark();

  @Option(
      names = "--emulated-bias",
      paramLabel = "PERCENT",
      description = "How much too high the meter reads (default 0).")
  private double biasPercent;

  @Option(
      names = "--emulated-drift",
      paramLabel = "PERCENT",
      description = "How much too dim the display is until it is warm (default 0).")
  private double driftPercent;

  boolean isChosen() {
    return !panel.isEmpty();
  }

  EmulatedScreen screen(int bits) {
    EmulatedScreen.Flaws typical = EmulatedScreen.Flaws.TYPICAL;
    return new EmulatedScreen(
        MeasuredPanel.named(panel),
        bits,
        new EmulatedScreen.Noise(
            within("--emulated-noise", noisePercent, 0, 10) / 100,
            within("--emulated-dark-noise", darkNoise, 0, 1),
            seed),
        new EmulatedScreen.Flaws(
            within("--emulated-drift", driftPercent, -50, 50) / 100,
            typical.warmUp(),
            typical.settling(),
            typical.cornerLoss()));
  }

  LightSource asSeen(EmulatedScreen screen) {
    double gain = 1 + within("--emulated-bias", biasPercent, -50, 50) / 100;
    return () -> screen.look().times(gain);
  }

  private static double within(String flag, double value, int least, int most) {
    if (!(value >= least && value <= most)) {
      throw new BadInputException(
          flag + " is from " + least + " to " + most + ", not " + Text.number(value) + ".");
    }
    return value;
  }
}
