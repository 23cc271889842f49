package org.isolume.daemon.meter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import org.isolume.v1.RunPrompt;

/** The person who operates the meter. A screen's {@code prompt} can serve as one. */
@FunctionalInterface
public interface Operator {
  /** The answer that returns to the patch before. */
  String BACK = "back";

  /** For a run that nobody attends. */
  Operator ABSENT =
      question -> {
        throw new MeterException("The meter needs someone at the screen: " + question);
      };

  /** The person at this process's terminal, who is asked on standard error. */
  static Operator atTerminal() {
    return on(
        new StreamLine(
            System.in, System.err, "Standard input ended before the run did.", () -> {}));
  }

  /** The person at a terminal at the far end of a line. What was typed ahead counts. */
  static Operator on(Line line) {
    return question -> {
      line.write((question + "\n> ").getBytes(UTF_8));
      String bytes = line.replyTo("the question", "\n", Duration.ofHours(1));
      return new String(bytes.getBytes(ISO_8859_1), UTF_8).strip();
    };
  }

  /** Waits for the answer, which is empty when an instruction was merely carried out. */
  String ask(String question);

  /** The same, for an operator who can be shown more than a line of text. */
  default String ask(RunPrompt prompt) {
    return ask((prompt.getDoubt() + " " + prompt.getText()).strip());
  }
}
