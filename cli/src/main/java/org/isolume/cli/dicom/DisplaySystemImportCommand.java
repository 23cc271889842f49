package org.isolume.cli.dicom;

import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.isolume.cli.common.CentralOptions;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.core.Text;
import org.isolume.gateway.dicom.display.DisplayImport;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DimseClient;
import org.isolume.gateway.dicomio.DimseException;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.gateway.dicomio.SopClasses;
import org.isolume.v1.DisplayImportResult;
import org.isolume.v1.DisplayState;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume dicom import}. */
@Command(
    name = "import",
    description =
        "Bring a workstation's displays and latest readings into the fleet, by N-GET of its Display"
            + " System. Repeat it to keep them up to date. Exits 1 if a display has failed.")
final class DisplaySystemImportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "AE@HOST:PORT", description = "The other vendor's QA software.")
  private String address = "";

  @Option(
      names = "--use",
      paramLabel = "USE",
      description = "What new displays are for, which chooses their policy. diagnostic by default.")
  private String use = "";

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "Of times that name none, such as Europe/Oslo. This machine's by default.")
  private ZoneId zone = ZoneId.systemDefault();

  @Mixin private DicomPeerOptions options = new DicomPeerOptions();
  @Mixin private CentralOptions central = new CentralOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws IOException {
    DimsePeer peer = DimsePeer.parse(address);
    DataSet system = fetch(peer);
    try (Connection connection = central.connect()) {
      DisplayImportResult result =
          new DisplayImport(connection.channel(), use, zone).take(peer, system);
      output.print(result, () -> text(result));
      return result.getDisplaysList().stream()
              .anyMatch(state -> state.getStatus() == DisplayState.Status.FAILED)
          ? ExitStatus.FAILED
          : ExitStatus.OK;
    }
  }

  private DataSet fetch(DimsePeer peer) throws IOException {
    try (DimseClient client = options.open(peer, SopClasses.DISPLAY_SYSTEM, "Display System")) {
      var answer = client.displaySystem();
      DataSet system = answer.dataSet();
      if (system == null || !answer.status().done()) {
        throw new DimseException(peer + " gave no Display System, with " + answer.status() + ".");
      }
      return system;
    }
  }

  private static String text(DisplayImportResult result) {
    List<String> lines =
        new ArrayList<>(List.of("Workstation " + result.getWorkstation().getName()));
    for (DisplayState state : result.getDisplaysList()) {
      lines.add(
          Text.format(
              "  %s: %s. %s",
              state.getDisplay().getName(), state.getStatus(), state.getReasons(0).getText()));
    }
    lines.addAll(result.getWarningsList());
    return String.join("\n", lines);
  }
}
