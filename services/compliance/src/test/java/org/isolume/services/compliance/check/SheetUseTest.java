package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.compliance.ComplianceCalls.COMPLIANCE;
import static org.isolume.services.compliance.ComplianceCalls.SURVEY;

import org.isolume.core.gsdf.GsdfRange;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RunSurveyRequest;
import org.isolume.v1.Verdict;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SheetUseTest {
  @ParameterizedTest
  @CsvSource({
    "mammography, '', 260, FAIL, tg270-mammography",
    "Diagnostic (MAMMO), '', 260, FAIL, tg270-mammography",
    "Mamografía, '', 260, FAIL, tg270-mammography",
    "Screeningmammographie, '', 260, FAIL, tg270-mammography",
    "mammography, '', 420, PASS, tg270-mammography",
    "mammography, tg18-primary, 260, PASS, tg18-primary",
    "Diagnostic non-mammography, '', 260, PASS, tg18-primary",
    "Reading room, '', 260, PASS, tg18-primary",
    "review, '', 260, PASS, tg18-primary",
    "review, '', 120, FAIL, tg18-primary",
    "pathology, '', 420, INCOMPLETE, isolume-pathology"
  })
  void aStatedUseCanAskForMoreButNeverForLess(
      String use, String chosen, double white, Verdict verdict, String policy) {
    ReadingsInput.Builder input = ReadingsInput.newBuilder();
    input.getMeasurementsBuilder().getDetailsBuilder().setUse(use);
    for (int i = 0; i < 18; i++) {
      double level = i / 17.0;
      input
          .getMeasurementsBuilder()
          .addReadingsBuilder()
          .setLuminance(GsdfRange.between(white / 300, white).luminanceAt(level))
          .getDriveBuilder()
          .setRed(level)
          .setGreen(level)
          .setBlue(level);
    }
    RunSurveyRequest.Builder survey = RunSurveyRequest.newBuilder().setInput(input);
    if (!chosen.isEmpty()) {
      survey.getPolicyBuilder().setPolicyId(chosen);
    }
    CheckResponse checked =
        COMPLIANCE.check(CheckRequest.newBuilder().setInput(input).setPolicyId(chosen).build());
    assertThat(checked.getNotesList().stream().anyMatch(note -> note.contains("does not know")))
        .isEqualTo(use.equals("Reading room"));
    for (CheckResponse result :
        new CheckResponse[] {checked, SURVEY.runSurvey(survey.build()).getDisplays(0)}) {
      assertThat(result.getVerdict()).isEqualTo(verdict);
      assertThat(result.getPolicy().getId()).isEqualTo(policy);
    }
  }
}
