package org.isolume.cli.access;

import com.google.protobuf.Message;
import io.grpc.Channel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.isolume.cli.common.CentralOptions;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.core.report.Block;
import org.isolume.core.report.TextReport;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListSitesRequest;
import picocli.CommandLine.Mixin;

/** The flags that the access commands share, and their helper for calling and printing. */
final class AccessCall {
  @Mixin private final CentralOptions central = new CentralOptions();
  @Mixin private final Output output = new Output();

  <R extends Message> int run(
      Function<AccessGrpc.AccessBlockingStub, R> call, Function<R, String> text) {
    return runOn(channel -> call.apply(AccessGrpc.newBlockingStub(channel)), text);
  }

  /** For a reply that holds sites' IDs. The text gets a function that gives a site's name. */
  <R extends Message> int runNamingSites(
      Function<AccessGrpc.AccessBlockingStub, R> call,
      BiFunction<R, UnaryOperator<String>, String> text) {
    Map<String, String> names = new HashMap<>();
    return runOn(
        channel -> {
          InventoryGrpc.newBlockingStub(channel)
              .listSites(ListSitesRequest.getDefaultInstance())
              .getSitesList()
              .forEach(site -> names.put(site.getId(), site.getName()));
          return call.apply(AccessGrpc.newBlockingStub(channel));
        },
        reply -> text.apply(reply, id -> names.getOrDefault(id, id)));
  }

  <R extends Message> int runOn(Function<Channel, R> call, Function<R, String> text) {
    try (Connection connection = central.connect()) {
      R reply = call.apply(connection.channel());
      output.print(reply, () -> text.apply(reply));
    }
    return ExitStatus.OK;
  }

  Optional<String> address() {
    return central.address();
  }

  /**
   * Prints a note on standard error, so that it stays out of JSON and out of a script's variable.
   */
  void note(String line) {
    output.err().println(line);
  }

  static <T> String table(List<T> items, Function<T, Block.Row> row, String... header) {
    return items.isEmpty()
        ? "There are none."
        : TextReport.table(new Block.Table(List.of(header), items.stream().map(row).toList()));
  }
}
