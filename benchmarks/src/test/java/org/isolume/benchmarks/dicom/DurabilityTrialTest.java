package org.isolume.benchmarks.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.isolume.cli.Isolume;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DurabilityTrialTest {
  @Test
  void whatWasAcknowledgedOutlivesAKillAndAnInstanceLargerThanTheHeapPasses(@TempDir Path folder)
      throws IOException, InterruptedException {
    Needs.program("storescu");
    List<String> launcher =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx128m",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            Isolume.class.getName());
    try (GatewayProcess gateway = new GatewayProcess(launcher, folder.resolve("data"))) {
      DurabilityTrial.Result result = DurabilityTrial.run(gateway, folder, 1, 150);
      assertThat(result).matches(DurabilityTrial.Result::sound);
    }
  }
}
