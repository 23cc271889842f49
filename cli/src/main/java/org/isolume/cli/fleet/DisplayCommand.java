package org.isolume.cli.fleet;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.FieldMask;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.UpdateDisplayRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet display}. */
@Command(name = "display", description = "Change a display, or add one with --add.")
final class DisplayCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DISPLAY", description = FleetCommand.DISPLAY)
  private String display = "";

  @Option(
      names = "--add",
      description = "Add it if it is new. A daemon's displays appear by themselves.")
  private boolean add;

  @Option(names = "--name", paramLabel = "NAME", description = "A new name.")
  private Optional<String> name = Optional.empty();

  @Option(
      names = "--use",
      paramLabel = "USE",
      description = "Chooses its policy; see 'isolume fleet use list'.")
  private Optional<String> use = Optional.empty();

  @Option(
      names = "--workstation",
      paramLabel = "NAME",
      description =
          "Move it there, with its history. It needs a new test, as after a new model or serial number.")
  private Optional<String> workstation = Optional.empty();

  @Option(names = "--model", paramLabel = "MODEL", description = "Its model.")
  private Optional<String> model = Optional.empty();

  @Option(names = "--serial", paramLabel = "NUMBER", description = "Its serial number.")
  private Optional<String> serial = Optional.empty();

  @Option(
      names = "--reflection",
      paramLabel = "RD",
      description = "Its diffuse reflection coefficient, in cd/m2 per lux.")
  private Optional<Double> reflection = Optional.empty();

  @Option(
      names = "--fault",
      paramLabel = "TEXT",
      description =
          "Report a fault, which fails it. An empty text clears it, and a new test is then needed.")
  private Optional<String> fault = Optional.empty();

  @Option(
      names = "--retired",
      negatable = true,
      description = "Take it out of use. Its history stays.")
  private Optional<Boolean> retired = Optional.empty();

  @Option(
      names = "--changed-at",
      paramLabel = "TIME",
      description = "When the change was made, so that a test since then counts (default now).")
  private Optional<String> changedAt = Optional.empty();

  @Mixin private final FleetCall call = new FleetCall();

  @Override
  public Integer call() {
    return call.run(
        this::save,
        saved ->
            "Saved "
                + saved.getName()
                + ", for "
                + saved.getUse()
                + " use. Its ID is "
                + saved.getId()
                + ".");
  }

  private FleetDisplay save(FleetClient client) {
    Optional<FleetDisplay> found = client.findDisplay(display);
    if (found.isEmpty() && !add) {
      throw new BadInputException(
          "There is no display " + Text.quote(display) + ". --add adds it.");
    }
    FleetDisplay.Builder changed =
        found
            .map(FleetDisplay::toBuilder)
            .orElseGet(() -> FleetDisplay.newBuilder().setName(display));
    name.ifPresent(changed::setName);
    use.ifPresent(changed::setUse);
    workstation.map(client::workstationId).ifPresent(changed::setWorkstationId);
    model.ifPresent(changed::setModel);
    serial.ifPresent(changed::setSerialNumber);
    reflection.ifPresent(changed::setReflectionCoefficient);
    fault.ifPresent(changed::setReportedFault);
    retired.ifPresent(changed::setRetired);
    if (found.isEmpty() || changedAt.isEmpty()) {
      return client.inventory().saveDisplay(changed.build());
    }
    return client
        .inventory()
        .updateDisplay(
            UpdateDisplayRequest.newBuilder()
                .setDisplayId(changed.getId())
                .setDisplay(changed)
                .setUpdateMask(
                    FieldMask.newBuilder()
                        .addAllPaths(
                            FleetDisplay.getDescriptor().getFields().stream()
                                .map(FieldDescriptor::getName)
                                .toList()))
                .setChangedAt(Moments.parse(changedAt.get()))
                .build());
  }
}
