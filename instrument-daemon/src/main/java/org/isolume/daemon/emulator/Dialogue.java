package org.isolume.daemon.emulator;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A meter's side of its protocol, one character a byte. */
@FunctionalInterface
interface Dialogue {
  /** Commands and answers that end as given. An empty answer is silence. */
  static Dialogue ofLines(
      String commandEnding, String answerEnding, UnaryOperator<String> answers) {
    return heard -> {
      if (!heard.endsWith(commandEnding)) {
        return null;
      }
      String answer = answers.apply(heard.substring(0, heard.length() - commandEnding.length()));
      return answer.isEmpty() ? "" : answer + answerEnding;
    };
  }

  /** What it says before it is asked. */
  default String greeting() {
    return "";
  }

  /** The answer to all that came since the last one, or null while that is no whole command. */
  @Nullable String hear(String heard);
}
