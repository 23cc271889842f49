package org.isolume.services.compliance.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.compliance.ComplianceCalls.file;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.services.common.FileDisplays;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.Test;

class RandomSheetsTest {
  private static final int SHEETS = Integer.getInteger("isolume.sheets", 500);
  private static final int FIRST_SEED = Integer.getInteger("isolume.sheets.seed", 0);

  @Test
  void noFailingDisplayPassesAndNearlyAllGetTheirVerdictWithoutAFlag() {
    List<Integer> passed = new ArrayList<>();
    List<Integer> wrong = new ArrayList<>();
    for (int seed = FIRST_SEED; seed < FIRST_SEED + SHEETS; seed++) {
      RandomSheet sheet = new RandomSheet(seed);
      List<CheckResponse> replies = check(sheet);
      if (passesAFailingDisplay(sheet, replies)) {
        passed.add(seed);
      }
      if (!verdicts(replies).equals(sheet.verdicts())) {
        wrong.add(seed);
      }
    }
    System.out.printf(
        "From seed %d: %d of %d sheets right, %d wrong passes.%n",
        FIRST_SEED, SHEETS - wrong.size(), SHEETS, passed.size());
    assertThat(passed).as("the seeds of wrong passes").isEmpty();
    assertThat(wrong).as("the seeds of other verdicts").hasSizeLessThanOrEqualTo(SHEETS / 20);
  }

  /** Empty if the sheet is refused. */
  static List<CheckResponse> check(RandomSheet sheet) {
    try {
      return FileDisplays.read(file("sheet.csv", sheet.text).build()).stream()
          .map(display -> CheckedDisplay.of(CheckRequest.getDefaultInstance(), display).reply())
          .toList();
    } catch (BadInputException e) {
      return List.of();
    }
  }

  static String verdicts(List<CheckResponse> replies) {
    return replies.stream()
        .map(each -> each.getVerdict().name().substring(0, 1))
        .collect(Collectors.joining());
  }

  /** By its name, by its place in the sheet, or because the sheet as a whole passes. */
  static boolean passesAFailingDisplay(RandomSheet sheet, List<CheckResponse> replies) {
    String right = sheet.verdicts();
    for (int i = 0; i < replies.size(); i++) {
      CheckResponse reply = replies.get(i);
      if (reply.getVerdict() == Verdict.PASS
          && (!right.contains("P")
              || (replies.size() == right.length() && right.charAt(i) == 'F')
              || sheet.failing().stream().anyMatch(reply.getName()::contains))) {
        return true;
      }
    }
    return right.contains("F") && verdicts(replies).matches("P+");
  }
}
