package org.isolume.daemon.emulator;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The meter's side of a serial protocol, with one character for each byte. */
@FunctionalInterface
interface Dialogue {
  /** Creates a protocol of lines with these terminators. An empty reply is not sent. */
  static Dialogue ofLines(
      String commandEnding, String answerEnding, UnaryOperator<String> answers) {
    return received -> {
      if (!received.endsWith(commandEnding)) {
        return null;
      }
      String answer =
          answers.apply(received.substring(0, received.length() - commandEnding.length()));
      return answer.isEmpty() ? "" : answer + answerEnding;
    };
  }

  /** Returns what the meter sends before any command. */
  default String greeting() {
    return "";
  }

  /**
   * Returns the reply to the input since the last reply, or null while the command is incomplete.
   */
  @Nullable String replyTo(String received);
}
