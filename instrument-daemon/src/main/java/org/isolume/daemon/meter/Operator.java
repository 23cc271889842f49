package org.isolume.daemon.meter;

/** The person who holds the meter. A screen's {@code prompt} is one. */
@FunctionalInterface
public interface Operator {
  /** For a run that nobody attends. */
  Operator ABSENT =
      question -> {
        throw new MeterException("The meter needs someone at the screen: " + question);
      };

  /** Waits for the answer, which is empty when an instruction was merely carried out. */
  String ask(String question);
}
