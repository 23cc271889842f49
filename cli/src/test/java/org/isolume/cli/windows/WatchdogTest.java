package org.isolume.cli.windows;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchdogTest {
  @TempDir Path logs;

  @Test
  void aCrashIsFollowedByANewStartButAMistakeInTheConfigurationIsNot() throws Exception {
    watch("echo x >>starts; [ $(wc -l <starts) -lt 3 ] && kill -9 $$; echo 'No meter' >&2; exit 2");
    assertThat(logs.resolve("starts")).hasContent("x\nx\nx\n");
    assertThat(logs.resolve("daemon-0.log"))
        .content()
        .contains("status 137, and starts again", "No meter", "status 2, and starts at the next");
  }

  @Test
  void theLogKeepsFiveFilesWithTheNewestLinesInTheFirst() throws Exception {
    watch("yes $(printf %09999d 0) | head -n 1300; echo last; exit 2");
    assertThat(logs.toFile().listFiles()).hasSize(5).allMatch(file -> file.length() < 2_200_000);
    assertThat(logs.resolve("daemon-0.log")).content().contains("last");
  }

  private void watch(String script) throws Exception {
    new Watchdog(List.of(Needs.program("sh").toString(), "-c", script), logs, Duration.ofMillis(1))
        .run();
  }
}
