package org.isolume.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.JsonFormat;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isolume.cli.common.ExitStatus;
import org.isolume.testing.Needs;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.RunSurveyResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Flags, files and exit status. The verdicts are tested in the compliance service. */
class SurveyCommandTest {
  private static final Path ROUND = Needs.checkout().resolve("examples/survey.csv");
  private static final Path ONE = Needs.checkout().resolve("examples/readings.csv");
  @TempDir Path folder;

  @Test
  void itWritesThreeReportsAndExitsWithTheWorstVerdict() throws Exception {
    Cli.Result result = Cli.run("survey", ROUND, ONE, "--out", folder, "--json", "--tester", "T");
    RunSurveyResponse.Builder reply = RunSurveyResponse.newBuilder();
    JsonFormat.parser().merge(result.out(), reply);
    assertThat(result.status()).isEqualTo(ExitStatus.FAILED);
    assertThat(reply.getDisplaysList())
        .allMatch(each -> each.getMeasurements().getDetails().getTester().equals("T"))
        .extracting(CheckResponse::getName)
        .containsExactly("RR1-L", "RR1-R", "RR2-L", "RR2-R", "CT console", "readings");
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("survey.pdf", "survey.html", "survey.xlsx");
  }

  @Test
  void aUsersWorkbookIsNeverReplaced() throws Exception {
    Path form = folder.resolve("survey.xlsx");
    assertThat(Cli.run("survey", "--template", form).status()).isZero();
    Files.writeString(form, "filled in");
    assertThat(Cli.run("survey", "--template", form).err()).contains("exists");
    assertThat(Cli.run("survey", form, "--out", folder).err()).contains("would replace");
    assertThat(form).hasContent("filled in");
  }

  @Test
  void aChecksWarningsComeBeforeItsTests() {
    assertThat(Cli.run("check", ONE).out())
        .containsSubsequence("PASS", "No room light was included", "Test ", "not checked against");
    assertThat(Cli.run("check", ONE, "--lux", 20, "--reflection", 0.005).out())
        .containsSubsequence("Test ", "was added once")
        .doesNotContain("Rule for room light");
  }
}
