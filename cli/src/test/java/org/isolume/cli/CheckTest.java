package org.isolume.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.util.JsonFormat;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ListPoliciesResponse;
import org.isolume.v1.Metric;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {
  private static final GsdfRange RANGE = GsdfRange.between(1.2, 400);
  @TempDir Path folder;

  @Test
  void contactReadingsGetRoomLightAddedOnce() throws Exception {
    Path file = ramp(18, i -> RANGE.luminanceAt(i / 17.0) - 0.2);
    for (var reply :
        new CheckResponse[] {
          check(file, "--ambient", 0.2), check(file, "--lux", 40, "--reflection", 0.005)
        }) {
      assertThat(reply.getVerdict()).isEqualTo(Verdict.PASS);
      assertThat(reply.getLuminanceResponse().getMinLuminance()).isCloseTo(1.2, within(1e-9));
      assertThat(reply.getLuminanceResponse().getAmbientRatio()).isCloseTo(0.2, within(1e-9));
      assertThat(reply.getLuminanceResponse().getMaxContrastErrorPercent())
          .isCloseTo(0, within(1e-6));
      assertThat(test(reply, Metric.MAX_LUMINANCE).getMargin()).isCloseTo(230, within(1e-6));
    }
  }

  @Test
  void telescopicReadingsDoNot() throws Exception {
    var response = check(ideal(18), "--telescopic", "--ambient", 0.2).getLuminanceResponse();
    assertThat(response.getMinLuminance()).isCloseTo(1.2, within(1e-9));
    assertThat(response.getAmbientRatio()).isCloseTo(0.2, within(1e-9));
    assertThat(Cli.run("check", ideal(18), "--telescopic", "--ambient", 2).err())
        .contains("cannot hold");
  }

  @Test
  void whatWasNotMeasuredIsNeverPassed() throws Exception {
    var reply = check(ideal(18));
    assertThat(reply.getNotesList())
        .anyMatch(note -> note.startsWith("No room light was included"));
    assertThat(test(reply, Metric.AMBIENT_RATIO).getStatus()).isEqualTo(TestStatus.NOT_MEASURED);
    assertThat(reply.getSummary()).contains("Not measured: ambient ratio, luminance uniformity");
    assertThat(reply.getLuminanceResponse().getErrorsCount()).isEqualTo(1);
    assertThat(check(ideal(256)).getLuminanceResponse().getErrorsCount()).isEqualTo(3);
  }

  @Test
  void tooFewLevelsGiveNoVerdict() throws Exception {
    var reply = check(ideal(6));
    assertThat(reply.getVerdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(reply.getLuminanceResponse().hasMaxContrastErrorPercent()).isFalse();
    assertThat(Cli.run("check", ideal(6)).status()).isEqualTo(2);
  }

  @Test
  void oneBadStepFailsWithStatusOne() throws Exception {
    var result = Cli.run("check", ramp(18, i -> RANGE.luminanceAt(i / 17.0) * (i == 9 ? 1.05 : 1)));
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out()).startsWith("FAIL").contains(": contrast error.");
  }

  @Test
  void repeatsThatDisagreeAreNamed() throws Exception {
    Path file = ideal(18);
    Files.writeString(file, Files.readString(file) + "255,430\n");
    assertThat(check(file).getNotesList()).anyMatch(note -> note.contains("Rows 19 and 20"));
  }

  @Test
  void aBlackOfZeroIsExplained() throws Exception {
    var reply = check(ramp(18, i -> 300 * Math.pow(i / 17.0, 2.4)));
    assertThat(reply.getNotesList()).anyMatch(note -> note.contains("OLED"));
    assertThat(reply.getLuminanceResponse().getMaxContrastErrorPercent()).isFinite();
    assertThat(
            test(check(ramp(18, i -> i * i), "--ambient", 0.1), Metric.AMBIENT_RATIO).getStatus())
        .isEqualTo(TestStatus.FAILED);
  }

  @Test
  void everyBuiltInPolicyCanStartAUsersOwn() throws Exception {
    var list = ListPoliciesResponse.newBuilder();
    JsonFormat.parser().merge(Cli.run("policies", "--json").out(), list);
    assertThat(list.getPoliciesCount()).isGreaterThanOrEqualTo(19);
    for (var policy : list.getPoliciesList()) {
      Path own =
          Files.writeString(
              folder.resolve("own.json"),
              JsonFormat.printer().print(policy.toBuilder().setId("own").setVersion(3)));
      var reply = check(ideal(18), "--policy", own);
      assertThat(reply.getTestsList())
          .isEqualTo(check(ideal(18), "--policy", policy.getId()).getTestsList());
      assertThat(reply.getSummary()).contains("own (version 3)");
      assertThat(reply.getNotesList()).anyMatch(note -> note.contains("not checked against"));
    }
  }

  @Test
  void equalityPassesOnlyWhereThePolicySaysSo() throws Exception {
    Path file =
        ramp(
            18,
            i -> i == 17 ? 300 : i == 0 ? 1.2 : GsdfRange.between(1.2, 300).luminanceAt(i / 17.0));
    assertThat(test(check(file), Metric.LUMINANCE_RATIO).getStatus()).isEqualTo(TestStatus.PASSED);
    assertThat(test(check(file, "--policy", "acr-other"), Metric.LUMINANCE_RATIO).getStatus())
        .isEqualTo(TestStatus.FAILED);
  }

  @Test
  void aPolicyThatCannotFailOrLacksAValueIsRefused() throws Exception {
    Path own = Files.writeString(folder.resolve("own.json"), "{\"id\": \"own\", \"version\": 1}");
    assertThat(Cli.run("check", ideal(18), "--policy", own).err()).contains("needs a limit");
    Files.writeString(
        own, "{\"id\": \"own\", \"version\": 1, \"limits\": [{\"metric\": \"MAX_LUMINANCE\"}]}");
    assertThat(Cli.run("check", ideal(18), "--policy", own).err()).contains("limit 1");
  }

  @Test
  void usersTextStaysTextInReports() throws Exception {
    Path html = folder.resolve("r.html");
    Path pdf = folder.resolve("r.pdf");
    Cli.run(
        "check",
        ideal(256),
        "--display-name",
        "<script>Müller) 室",
        "--report",
        html,
        "--report",
        pdf);
    assertThat(Files.readString(html))
        .contains("&lt;script&gt;Müller) 室")
        .doesNotContain("<script");
    assertThat(Programs.run(Needs.program("pdftotext"), pdf, "-").out())
        .contains("<script>Müller) [U+5BA4]");
  }

  @Test
  void badInputIsOneLineAndStatusTwo() throws Exception {
    for (var result :
        new Cli.Result[] {
          Cli.run("check", folder.resolve("absent.csv")), Cli.run("check", folder),
              Cli.run("check", ideal(18), "--lux", 5),
          Cli.run("check", ideal(18), "--ambient", -1),
              Cli.run("check", ideal(18), "--ambient", "NaN"),
              Cli.run("check", ideal(18), "--report", "r.doc"),
          Cli.run("profile", ideal(18), "--out", folder, "--bits", 40),
              Cli.run("profile", ideal(18), "--out", ideal(18))
        }) {
      assertThat(result.status()).as(result.toString()).isEqualTo(2);
      assertThat(result.err()).startsWith("isolume: ").hasLineCount(1);
      assertThat(result.out()).isEmpty();
    }
  }

  private static TestResult test(CheckResponse reply, Metric metric) {
    return reply.getTestsList().stream()
        .filter(test -> test.getLimit().getMetric() == metric)
        .findFirst()
        .orElseThrow();
  }

  private static CheckResponse check(Object... args) throws Exception {
    var reply = CheckResponse.newBuilder();
    JsonFormat.parser()
        .merge(
            Cli.run(Stream.concat(Stream.of("check", "--json"), Stream.of(args)).toArray()).out(),
            reply);
    return reply.build();
  }

  private Path ideal(int count) throws Exception {
    return ramp(count, i -> RANGE.luminanceAt(i / (count - 1.0)));
  }

  private Path ramp(int count, IntToDoubleFunction luminance) throws Exception {
    return Files.writeString(
        Files.createTempFile(folder, "ramp", ".csv"),
        IntStream.range(0, count)
            .mapToObj(i -> i * 255 / (count - 1) + "," + luminance.applyAsDouble(i))
            .collect(Collectors.joining("\n", "level,Y\n", "\n")));
  }
}
