package org.isolume.cli.dicom;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.isolume.cli.common.ExitStatus;
import org.isolume.gateway.dicomio.DimseClient;
import org.isolume.gateway.dicomio.DimseException;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.SopClasses;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code isolume dicom echo}. */
@Command(name = "echo", description = "Send a C-ECHO, as the gateway would reach a PACS.")
final class EchoCommand implements Callable<Integer> {
  @Parameters(paramLabel = "AE@HOST:PORT", description = "Such as ORTHANC@localhost:4242.")
  private String address = "";

  @Mixin private DicomPeerOptions options = new DicomPeerOptions();
  @Spec private @Nullable CommandSpec command;

  @Override
  public Integer call() throws IOException {
    DimsePeer peer = DimsePeer.parse(address);
    try (DimseClient client = options.open(peer, SopClasses.VERIFICATION, "Verification")) {
      DimseStatus status = client.echo();
      if (!status.done()) {
        throw new DimseException(peer + " answered with " + status + ".");
      }
    }
    Objects.requireNonNull(command).commandLine().getOut().println(peer + " answers.");
    return ExitStatus.OK;
  }
}
