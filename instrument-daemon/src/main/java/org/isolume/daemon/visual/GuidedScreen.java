package org.isolume.daemon.visual;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.core.Text;
import org.isolume.core.pattern.TestPattern;
import org.isolume.core.visual.Guide;
import org.isolume.daemon.screen.Caption;
import org.isolume.daemon.screen.Input;
import org.isolume.daemon.screen.MonitorWindow;
import org.isolume.daemon.screen.Painter;
import org.isolume.v1.ScreenAnswer;

/**
 * A guided test: each question under its pattern, answered with Y or N, or with the digits that it
 * hides.
 */
final class GuidedScreen {
  private GuidedScreen() {}

  static List<ScreenAnswer> give(Guide guide, MonitorWindow window) {
    List<ScreenAnswer> answers = new ArrayList<>();
    for (Guide.Question question : guide.questions()) {
      String text =
          Text.format(
              "%s%d of %d. %s\n",
              answers.isEmpty() ? guide.instructions() + "\n" : "",
              answers.size() + 1,
              guide.questions().size(),
              question.text());
      String pattern = question.patternToShow();
      Optional<String> digits = question.digits().map(kind -> kind.digitsIn(pattern));
      String answer = ask(TestPattern.named(pattern), text, digits.orElse("").length(), window);
      answers.add(
          ScreenAnswer.newBuilder()
              .setPattern(pattern)
              .setQuestion(question.text())
              .setAnswer(answer)
              .setPassed(answer.equals(digits.orElse("Yes")))
              .build());
    }
    return answers;
  }

  /** Returns "Yes" or "No", or the digits that were typed if the pattern hides any. */
  private static String ask(TestPattern pattern, String text, int digits, MonitorWindow window) {
    Painter bare = PatternView.painter(pattern.draw(window.width(), window.height(), 8));
    boolean withWords = true;
    StringBuilder read = new StringBuilder();
    // A key that was held down must not answer a question that has not been seen.
    window.discardInput();
    while (true) {
      String keys =
          digits == 0
              ? "Y for yes, N for no."
              : Text.format(
                  "Type the %d digits from the top left and press Enter, or N if you cannot: %s%s.",
                  digits, read, "_".repeat(digits - read.length()));
      String words = text + keys + " Space shows the whole pattern, and Escape cancels.";
      window.draw(withWords ? bare.under(Caption.band(words, false)) : bare);
      if (window.await() instanceof Input.Typed typed) {
        char key = Character.toLowerCase(typed.character());
        if (key == 'n') {
          return "No";
        } else if (key == 'y' && digits == 0) {
          return "Yes";
        } else if (key == '\n' && digits > 0 && read.length() == digits) {
          return read.toString();
        } else if (key >= '0' && key <= '9' && read.length() < digits) {
          read.append(key);
        } else if (key == '\b' && !read.isEmpty()) {
          read.setLength(read.length() - 1);
        }
        withWords ^= key == ' ';
      }
    }
  }
}
