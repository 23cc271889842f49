package org.isolume.daemon.visual;

import org.isolume.core.pattern.DailyCheck;
import org.isolume.core.visual.Guide;
import org.isolume.daemon.screen.MonitorWindow;
import org.isolume.v1.ScreenAnswer;
import org.isolume.v1.VisualTestAnswers;

/** Runs a visual test in a window. Escape ends it with nothing recorded. */
public final class VisualTestRunner {
  private static final String DAILY = "daily";

  private VisualTestRunner() {}

  /** Rejects an unknown test name. */
  public static void require(String test) {
    if (!isDaily(test)) {
      Guide.named(test);
    }
  }

  public static VisualTestAnswers.Builder give(String test, MonitorWindow window) {
    VisualTestAnswers.Builder answers =
        VisualTestAnswers.newBuilder().setObserver(System.getProperty("user.name"));
    if (isDaily(test)) {
      DailyCheck check = DailyCheck.random();
      answers
          .setTest(DAILY)
          .setSeed(check.seed())
          .addAllAnswers(new DailyScreen(check, window).give());
    } else {
      Guide guide = Guide.named(test);
      answers.setTest(guide.id()).addAllAnswers(GuidedScreen.give(guide, window));
    }
    return answers.setPassed(answers.getAnswersList().stream().allMatch(ScreenAnswer::getPassed));
  }

  private static boolean isDaily(String test) {
    return test.isEmpty() || test.equalsIgnoreCase(DAILY);
  }
}
