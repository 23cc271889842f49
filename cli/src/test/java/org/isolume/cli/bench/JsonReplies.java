package org.isolume.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import java.util.stream.Stream;
import org.isolume.cli.Cli;

/** Runs a command with --json and parses what it printed. */
final class JsonReplies {
  private JsonReplies() {}

  static <B extends Message.Builder> B of(B reply, Object... args) {
    Cli.Result result = Cli.run(Stream.concat(Stream.of(args), Stream.of("--json")).toArray());
    assertThat(result.status()).as(result.err()).isLessThan(2);
    try {
      JsonFormat.parser().merge(result.out(), reply);
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(result.out(), e);
    }
    return reply;
  }

  static void assertRefused(String message, Object... args) {
    Cli.Result result = Cli.run(args);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }
}
