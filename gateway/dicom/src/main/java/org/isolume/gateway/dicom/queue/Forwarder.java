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

  /** Files with one key are delivered in their order. The empty key ties a file to no other. */
  default String orderKey(Path file) throws IOException {
    return "";
  }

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

  /**
   * A failure with the destination's own words, which may name a patient and stay out of the log.
   */
  abstract class Failure extends IOException {
    private static final long serialVersionUID = 1;

    private final String theirWords;

    Failure(String message, String theirWords) {
      super(message);
      this.theirWords = theirWords;
    }

    public String withTheirWords() {
      return getMessage() + (theirWords.isEmpty() ? "" : " (" + theirWords + ")");
    }
  }

  /** Thrown when the destination cannot be reached, or takes nothing for now. */
  final class Unreachable extends Failure {
    private static final long serialVersionUID = 1;

    public Unreachable(String message) {
      this(message, "");
    }

    public Unreachable(String message, String theirWords) {
      super(message, theirWords);
    }
  }

  /** Thrown when the destination rejects a file. */
  final class Refused extends Failure {
    private static final long serialVersionUID = 1;

    private final Kind kind;

    /** Whether sending the file again can help. */
    public enum Kind {
      /** The cause ends by itself, as a full disk's or a busy hour's does. */
      PASSING,
      UNKNOWN,
      /** It will be refused until somebody changes something. */
      PERMANENT
    }

    public Refused(String message, String theirWords, Kind kind) {
      super(message, theirWords);
      this.kind = kind;
    }

    public Kind kind() {
      return kind;
    }
  }
}
