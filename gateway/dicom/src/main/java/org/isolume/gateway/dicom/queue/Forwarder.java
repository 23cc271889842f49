package org.isolume.gateway.dicom.queue;

import java.io.IOException;
import java.nio.file.Path;

/** Takes a queue's files where they belong. */
public interface Forwarder {
  /** Where it goes, for people. */
  String address();

  /**
   * Returns only once the other side has taken the file.
   *
   * @throws Unreachable if no other file would fare better; any other failure is this file's alone
   */
  void deliver(Path file) throws IOException, InterruptedException;

  /** There is nothing to deliver for now. */
  default void rest() {}

  /** Breaks off a delivery, from another thread. */
  default void abort() {}

  /** The other side cannot be reached. */
  final class Unreachable extends IOException {
    private static final long serialVersionUID = 1;

    public Unreachable(String message) {
      super(message);
    }
  }

  /** The other side said no. Its own words may name a patient, so they stay out of the log. */
  final class Refused extends IOException {
    private static final long serialVersionUID = 1;

    private final String theirWords;

    public Refused(String message, String theirWords) {
      super(message);
      this.theirWords = theirWords;
    }

    String withTheirWords() {
      return getMessage() + (theirWords.isEmpty() ? "" : " (" + theirWords + ")");
    }
  }
}
