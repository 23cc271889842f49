package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.compliance.ComplianceCalls.COMPLIANCE;
import static org.isolume.services.compliance.ComplianceCalls.assertRefused;
import static org.isolume.services.compliance.ComplianceCalls.file;
import static org.isolume.services.compliance.ComplianceCalls.lux;
import static org.isolume.services.compliance.ComplianceCalls.reflected;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ListPoliciesRequest;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {
  private static final GsdfRange RANGE = GsdfRange.between(1.2, 400);
  @TempDir Path folder;

  @Test
  void contactReadingsGetRoomLightAddedOnce() {
    var file = ramp(18, i -> RANGE.luminanceAt(i / 17.0) - 0.2);
    for (var reply :
        new CheckResponse[] {
          check(file.setAmbient(reflected(0.2))), check(file.setAmbient(lux(40, 0.005)))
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
  void telescopicReadingsDoNot() {
    var file = ideal(18).setGeometry(MeterGeometry.METER_GEOMETRY_TELESCOPIC);
    var response = check(file.setAmbient(reflected(0.2))).getLuminanceResponse();
    assertThat(response.getMinLuminance()).isCloseTo(1.2, within(1e-9));
    assertThat(response.getAmbientRatio()).isCloseTo(0.2, within(1e-9));
    assertRefused("cannot hold", () -> check(file.setAmbient(reflected(2))));
  }

  @Test
  void whatWasNotMeasuredIsNeverPassed() {
    var reply = check(ideal(18));
    assertThat(reply.getNotesList())
        .anyMatch(note -> note.startsWith("No room light was included"));
    assertThat(test(reply, Metric.AMBIENT_RATIO).getStatus()).isEqualTo(TestStatus.NOT_MEASURED);
    assertThat(reply.getSummary()).contains("Not measured: ambient ratio, luminance uniformity");
    assertThat(reply.getLuminanceResponse().getErrorsCount()).isEqualTo(1);
    assertThat(check(ideal(256)).getLuminanceResponse().getErrorsCount()).isEqualTo(3);
  }

  @Test
  void tooFewLevelsGiveNoVerdict() {
    var reply = check(ideal(6));
    assertThat(reply.getVerdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(reply.getLuminanceResponse().hasMaxContrastErrorPercent()).isFalse();
  }

  @Test
  void oneBadStepFails() {
    var reply = check(ramp(18, i -> RANGE.luminanceAt(i / 17.0) * (i == 9 ? 1.05 : 1)));
    assertThat(reply.getVerdict()).isEqualTo(Verdict.FAIL);
    assertThat(reply.getSummary()).contains(": contrast error.");
  }

  @Test
  void repeatsThatDisagreeAreNamed() {
    var file = file("ramp.csv", ideal(18).getFile().getContent().toStringUtf8() + "255,430\n");
    assertThat(check(file).getNotesList()).anyMatch(note -> note.contains("Rows 19 and 20"));
  }

  @Test
  void aBlackOfZeroIsExplained() {
    var reply = check(ramp(18, i -> 300 * Math.pow(i / 17.0, 2.4)));
    assertThat(reply.getNotesList()).anyMatch(note -> note.contains("OLED"));
    assertThat(reply.getLuminanceResponse().getMaxContrastErrorPercent()).isFinite();
    assertThat(
            test(check(ramp(18, i -> i * i).setAmbient(reflected(0.1))), Metric.AMBIENT_RATIO)
                .getStatus())
        .isEqualTo(TestStatus.FAILED);
  }

  @Test
  void everyBuiltInPolicyCanStartAUsersOwn() {
    var list = COMPLIANCE.listPolicies(ListPoliciesRequest.getDefaultInstance());
    assertThat(list.getPoliciesCount()).isGreaterThanOrEqualTo(19);
    for (var policy : list.getPoliciesList()) {
      var reply = check(ideal(18), policy.toBuilder().setId("own").setVersion(3));
      assertThat(reply.getTestsList()).isEqualTo(check(ideal(18), policy.getId()).getTestsList());
      assertThat(reply.getSummary()).contains("own (version 3)");
      assertThat(reply.getNotesList())
          .anyMatch(
              note ->
                  note.contains("not checked against") || note.contains("no standard sets them"));
    }
  }

  @Test
  void equalityPassesOnlyWhereThePolicySaysSo() {
    var file =
        ramp(
            18,
            i -> i == 17 ? 300 : i == 0 ? 1.2 : GsdfRange.between(1.2, 300).luminanceAt(i / 17.0));
    assertThat(test(check(file), Metric.LUMINANCE_RATIO).getStatus()).isEqualTo(TestStatus.PASSED);
    assertThat(test(check(file, "acr-other"), Metric.LUMINANCE_RATIO).getStatus())
        .isEqualTo(TestStatus.FAILED);
  }

  @Test
  void aPolicyThatCannotFailOrLacksAValueIsRefused() {
    Policy.Builder own = Policy.newBuilder().setId("own").setVersion(1);
    assertRefused("needs a limit", () -> check(ideal(18), own));
    own.addLimitsBuilder().setMetric(Metric.MAX_LUMINANCE);
    assertRefused("limit 1", () -> check(ideal(18), own));
  }

  @Test
  void usersTextStaysTextInReports() throws IOException {
    var reply =
        COMPLIANCE.check(
            CheckRequest.newBuilder()
                .setInput(ideal(256))
                .setDisplayName("<script>Müller) 室")
                .addReportFormats(ReportFormat.REPORT_FORMAT_HTML)
                .addReportFormats(ReportFormat.REPORT_FORMAT_PDF)
                .build());
    Path pdf = Files.write(folder.resolve("r.pdf"), reply.getReports(1).getContent().toByteArray());
    assertThat(reply.getReports(0).getContent().toStringUtf8())
        .contains("&lt;script&gt;Müller) 室")
        .doesNotContain("<script");
    assertThat(Programs.run(Needs.program("pdftotext"), pdf, "-").out())
        .contains("<script>Müller)");
  }

  private static TestResult test(CheckResponse reply, Metric metric) {
    return reply.getTestsList().stream()
        .filter(test -> test.getLimit().getMetric() == metric)
        .findFirst()
        .orElseThrow();
  }

  private static CheckResponse check(ReadingsInput.Builder input) {
    return check(input, "tg18-primary");
  }

  private static CheckResponse check(ReadingsInput.Builder input, String policyId) {
    return COMPLIANCE.check(
        CheckRequest.newBuilder().setInput(input).setPolicyId(policyId).build());
  }

  private static CheckResponse check(ReadingsInput.Builder input, Policy.Builder policy) {
    return COMPLIANCE.check(CheckRequest.newBuilder().setInput(input).setPolicy(policy).build());
  }

  private static ReadingsInput.Builder ideal(int count) {
    return ramp(count, i -> RANGE.luminanceAt(i / (count - 1.0)));
  }

  private static ReadingsInput.Builder ramp(int count, IntToDoubleFunction luminance) {
    return file(
        "ramp.csv",
        IntStream.range(0, count)
            .mapToObj(i -> i * 255 / (count - 1) + "," + luminance.applyAsDouble(i))
            .collect(Collectors.joining("\n", "level,Y\n", "\n")));
  }
}
