package org.isolume.cli.common;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageOrBuilder;
import com.google.protobuf.util.JsonFormat;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints a command's result for people or, with {@code --json}, for programs. */
public final class Output {
  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(names = "--json", description = "Print the reply as protobuf JSON and nothing else.")
  private boolean json;

  public void print(MessageOrBuilder reply, Supplier<String> text) {
    out().println(json ? toJson(reply) : printable(text.get().stripTrailing()));
    out().flush();
  }

  public PrintWriter out() {
    return commandLine().getOut();
  }

  public PrintWriter err() {
    return commandLine().getErr();
  }

  /** Replaces control characters, so that text from a file cannot control the terminal. */
  public static String printable(String text) {
    return text.replace("\r\n", "\n").replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?");
  }

  private CommandLine commandLine() {
    return Objects.requireNonNull(command).commandLine();
  }

  public static String toJson(MessageOrBuilder reply) {
    try {
      return JsonFormat.printer().includingDefaultValueFields().print(reply);
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException(e);
    }
  }
}
