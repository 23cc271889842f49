package org.isolume.cli.fleet;

import com.google.protobuf.Message;
import java.util.function.Function;
import java.util.function.Predicate;
import org.isolume.cli.common.CentralOptions;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import picocli.CommandLine.Mixin;

/** The flags that the fleet's commands share, and their helper for calling and printing. */
final class FleetCall {
  @Mixin private final CentralOptions central = new CentralOptions();
  @Mixin private final Output output = new Output();

  <R extends Message> int run(Function<FleetClient, R> call, Function<R, String> text) {
    return run(call, text, reply -> true);
  }

  /** Calls and prints, and exits with 1 unless the reply satisfies the predicate. */
  <R extends Message> int run(
      Function<FleetClient, R> call, Function<R, String> text, Predicate<R> good) {
    R reply = with(call);
    output.print(reply, () -> text.apply(reply));
    return good.test(reply) ? ExitStatus.OK : ExitStatus.FAILED;
  }

  <R> R with(Function<FleetClient, R> call) {
    try (Connection connection = central.connect()) {
      return call.apply(new FleetClient(connection.channel()));
    }
  }

  Output output() {
    return output;
  }
}
