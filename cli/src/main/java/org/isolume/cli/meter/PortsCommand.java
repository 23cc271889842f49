package org.isolume.cli.meter;

import java.util.List;
import java.util.concurrent.Callable;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.core.report.Block;
import org.isolume.core.report.TextReport;
import org.isolume.daemon.meter.SerialPorts;
import org.isolume.v1.SerialPortList;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code isolume meter ports}. */
@Command(name = "ports", description = "List the serial ports, without opening any.")
final class PortsCommand implements Callable<Integer> {
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    List<SerialPorts.Port> ports = SerialPorts.list();
    SerialPortList.Builder list = SerialPortList.newBuilder();
    ports.forEach(
        port -> list.addPortsBuilder().setName(port.name()).setDescription(port.description()));
    output.print(
        list,
        () ->
            ports.isEmpty()
                ? "There are no serial ports. USB colorimeters need none: use --meter spotread."
                : TextReport.table(
                    new Block.Table(
                        List.of("--port", "Device"),
                        ports.stream()
                            .map(port -> Block.Row.of(port.name(), port.description()))
                            .toList())));
    return ExitStatus.OK;
  }
}
