package org.isolume.daemon.visual;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.pattern.TestPattern;
import org.isolume.core.visual.Guide;
import org.isolume.daemon.screen.Caption;
import org.isolume.daemon.screen.Input;
import org.isolume.daemon.screen.MonitorWindow;
import org.isolume.daemon.screen.Painter;
import org.isolume.v1.ScreenAnswer;

/** A guided test: each question under its pattern, answered with Y or N. */
final class GuidedScreen {
  private GuidedScreen() {}

  static List<ScreenAnswer> give(Guide guide, MonitorWindow window) {
    List<ScreenAnswer> answers = new ArrayList<>();
    for (Guide.Question question : guide.questions()) {
      String text =
          Text.format(
              "%s%d of %d. %s\nY for yes, N for no. Space shows the whole pattern, and Escape cancels.",
              answers.isEmpty() ? guide.instructions() + "\n" : "",
              answers.size() + 1,
              guide.questions().size(),
              question.text());
      boolean yes = ask(TestPattern.named(question.pattern()), text, window);
      answers.add(
          ScreenAnswer.newBuilder()
              .setPattern(question.pattern())
              .setQuestion(question.text())
              .setAnswer(yes ? "Yes" : "No")
              .setPassed(yes)
              .build());
    }
    return answers;
  }

  private static boolean ask(TestPattern pattern, String text, MonitorWindow window) {
    Painter bare = PatternView.painter(pattern.draw(window.width(), window.height(), 8));
    boolean withWords = true;
    // A key that was held down must not answer a question that has not been seen.
    window.discardInput();
    while (true) {
      window.draw(withWords ? bare.under(Caption.band(text, false)) : bare);
      if (window.await() instanceof Input.Typed typed) {
        char key = Character.toLowerCase(typed.character());
        if (key == 'y' || key == 'n') {
          return key == 'y';
        }
        withWords ^= key == ' ';
      }
    }
  }
}
