package org.isolume.gateway.dicom.queue;

import java.io.IOException;
import java.nio.file.Path;

/** Delivers a queue's files to their destination. */
public interface Forwarder {
  /** Returns the destination's address, for messages. */
  String address();

  /**
   * Returns only once the other side has taken the file.
   *
   * @throws Unreachable if no other file would fare better; any other failure is this file's alone
   */
  void deliver(Path file) throws IOException, InterruptedException;

  /** Called when the queue is idle, so that a connection can be released. */
  default void onIdle() {}

  /** Aborts a delivery, from another thread. */
  default void abort() {}

  /** Thrown when the destination refuses a file's transfer syntax, and may take another. */
  final class OtherSyntax extends IOException {
    private static final long serialVersionUID = 1;

    private final String transferSyntax;

    public OtherSyntax(String message, String transferSyntax) {
      super(message);
      this.transferSyntax = transferSyntax;
    }

    public String transferSyntax() {
      return transferSyntax;
    }
  }

  /** Thrown when the destination cannot be reached. */
  final class Unreachable extends IOException {
    private static final long serialVersionUID = 1;

    public Unreachable(String message) {
      super(message);
    }
  }

  /**
   * Thrown when the destination rejects a file. Its response may name a patient, so it stays out of
   * the log.
   */
  final class Refused extends IOException {
    private static final long serialVersionUID = 1;

    private final String theirWords;
    private final boolean permanent;

    /**
     * @param permanent whether it will be refused until somebody changes something
     */
    public Refused(String message, String theirWords, boolean permanent) {
      super(message);
      this.theirWords = theirWords;
      this.permanent = permanent;
    }

    boolean isPermanent() {
      return permanent;
    }

    String withTheirWords() {
      return getMessage() + (theirWords.isEmpty() ? "" : " (" + theirWords + ")");
    }
  }
}
