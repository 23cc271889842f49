package org.isolume.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualPagesTest {
  @Test
  void manShowsEachCommandWithItsFlagsAndWithoutAWarning(@TempDir Path folder) throws IOException {
    ManualPages.main(new String[] {folder.toString()});
    assertThat(folder.resolve("isolume.1")).content(UTF_8).contains("isolume\\-serve(1)");
    assertThat(folder.resolve("isolume-daemon-enrol.1")).exists();
    Programs.Result shown =
        Programs.run(
            Needs.program("man"),
            "--warnings",
            "-E",
            "UTF-8",
            "-l",
            folder.resolve("isolume-serve.1"));
    assertThat(shown.err()).isEmpty();
    assertThat(shown.out())
        .contains(
            "isolume-serve - Run central QA", "--public-url URL", "ISOLUME_TOKEN is the secret");
  }
}
