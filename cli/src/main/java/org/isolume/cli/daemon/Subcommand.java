package org.isolume.cli.daemon;

import java.util.Objects;
import java.util.concurrent.Callable;
import org.isolume.cli.common.Output;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

/** A command under {@code isolume daemon}, whose flags it shares. */
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand private @Nullable DaemonCommand parent;
  @Mixin final Output output = new Output();

  final DaemonCommand daemon() {
    return Objects.requireNonNull(parent);
  }
}
