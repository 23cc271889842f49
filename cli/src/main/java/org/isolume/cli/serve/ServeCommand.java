package org.isolume.cli.serve;

import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.isolume.cli.common.ExitStatus;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code isolume serve}. */
@Command(
    name = "serve",
    description = "Run central QA, or one of its services, until stopped.",
    footer = {
      "%nISOLUME_TOKEN is the secret that a service demands and the gateway presents to it.",
      "ISOLUME_ADMIN_PASSWORD sets the password of the first account, admin."
    })
public final class ServeCommand implements Callable<Integer> {
  @Mixin private final ServeOptions options = new ServeOptions();

  @Spec private @Nullable CommandSpec command;

  @Override
  public Integer call() throws InterruptedException {
    RunningServer server = RunningServer.start(options, System.getenv());
    Runtime.getRuntime().addShutdownHook(new Thread(server::close));
    PrintWriter out = Objects.requireNonNull(command).commandLine().getOut();
    server.lines().forEach(out::println);
    new CountDownLatch(1).await();
    return ExitStatus.OK;
  }
}
