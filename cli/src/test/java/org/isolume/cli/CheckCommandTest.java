package org.isolume.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.util.JsonFormat;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ListPoliciesResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Flags and exit status. The verdicts are tested in the compliance service. */
class CheckCommandTest {
  private static final GsdfRange RANGE = GsdfRange.between(1.2, 400);
  @TempDir Path folder;

  @Test
  void theRoomLightFlagsReachTheService() throws Exception {
    Path contact = ramp(18, i -> RANGE.luminanceAt(i / 17.0) - 0.2);
    for (CheckResponse reply :
        List.of(
            check(contact, "--ambient", 0.2),
            check(contact, "--lux", 40, "--reflection", 0.005),
            check(ideal(18), "--telescopic", "--ambient", 0.2))) {
      assertThat(reply.getLuminanceResponse().getMinLuminance()).isCloseTo(1.2, within(1e-9));
      assertThat(reply.getLuminanceResponse().getAmbientRatio()).isCloseTo(0.2, within(1e-9));
    }
  }

  @Test
  void theCauseAndTheNextStepComeFirstAndTheCellsOnlyWhenAsked() throws Exception {
    Path gamma = ramp(18, i -> 1.2 + 400 * Math.pow(i / 17.0, 2.2));
    String plain = Cli.run("check", gamma).out();
    assertThat(plain.lines().findFirst().orElseThrow()).startsWith("FAIL  ").contains("Calibrate");
    assertThat(plain).contains("contrast error").doesNotContain("Cells read");
    assertThat(Cli.run("check", gamma, "--verbose").out()).contains("Cells read");
  }

  @Test
  void aPolicyIsNamedByItsIdOrItsFile() throws Exception {
    var list = ListPoliciesResponse.newBuilder();
    JsonFormat.parser().merge(Cli.run("policies", "--json").out(), list);
    var policy = list.getPolicies(list.getPoliciesCount() - 1);
    Path own =
        Files.writeString(
            folder.resolve("own.json"),
            JsonFormat.printer().print(policy.toBuilder().setId("own").setVersion(3)));
    var reply = check(ideal(18), "--policy", own);
    assertThat(reply.getSummary()).contains("own (version 3)");
    assertThat(reply.getTestsList())
        .isEqualTo(check(ideal(18), "--policy", policy.getId()).getTestsList())
        .isNotEqualTo(check(ideal(18)).getTestsList());
  }

  @Test
  void eachReportIsWrittenInTheFormatOfItsName() throws Exception {
    Path html = folder.resolve("r.html");
    Path pdf = folder.resolve("r.pdf");
    assertThat(
            Cli.run(
                    "check",
                    ideal(18),
                    "--display-name",
                    "Müller",
                    "--report",
                    html,
                    "--report",
                    pdf)
                .status())
        .isZero();
    assertThat(Files.readString(html)).contains("<html", "Müller");
    assertThat(Files.readAllBytes(pdf)).startsWith('%', 'P', 'D', 'F');
  }

  @Test
  void noVerdictIsStatusTwo() throws Exception {
    assertThat(Cli.run("check", ideal(6)).status()).isEqualTo(2);
  }

  @Test
  void oneBadStepFailsWithStatusOne() throws Exception {
    var result = Cli.run("check", ramp(18, i -> RANGE.luminanceAt(i / 17.0) * (i == 9 ? 1.05 : 1)));
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out()).startsWith("FAIL").contains(": contrast error.");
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
