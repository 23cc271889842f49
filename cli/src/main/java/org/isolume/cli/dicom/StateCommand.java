package org.isolume.cli.dicom;

import com.google.protobuf.util.Timestamps;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.isolume.cli.common.CentralOptions;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.core.Text;
import org.isolume.v1.GetPresentationStateRequest;
import org.isolume.v1.PresentationStateHeader;
import org.isolume.v1.PresentationStateRecord;
import org.isolume.v1.PresentationStateServiceGrpc;
import org.isolume.v1.ViewingDisplay;
import org.isolume.v1.ViewingVerdict;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code isolume dicom state}. */
@Command(
    name = "state",
    description =
        "Show the displays that a presentation state was made on. Exits 1 unless compliant.")
final class StateCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "UID",
      description = "Its SOP Instance UID, or that of its annotated copy.")
  private String uid = "";

  @Mixin private CentralOptions central = new CentralOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    try (Connection connection = central.connect()) {
      PresentationStateRecord record =
          PresentationStateServiceGrpc.newBlockingStub(connection.channel())
              .getPresentationState(
                  GetPresentationStateRequest.newBuilder().setSopInstanceUid(uid).build());
      output.print(record, () -> text(record));
      return record.getVerdict() == ViewingVerdict.VIEWING_VERDICT_COMPLIANT
          ? ExitStatus.OK
          : ExitStatus.FAILED;
    }
  }

  private static String text(PresentationStateRecord record) {
    PresentationStateHeader header = record.getHeader();
    List<String> lines = new ArrayList<>();
    lines.add(words(record.getVerdict()).toUpperCase(Locale.ROOT) + ". " + record.getReason());
    lines.add(
        (header.hasCreateTime()
                ? "Created " + Timestamps.toString(header.getCreateTime())
                : "Received " + Timestamps.toString(header.getReceiveTime()))
            + (record.getWorkstationId().isEmpty() ? "" : " on " + record.getWorkstationName())
            + ".");
    record.getDisplaysList().forEach(display -> lines.add("  " + line(display)));
    if (record.getRefused()) {
      lines.add("It was refused, and did not reach the PACS.");
    }
    if (!record.getAnnotatedSopInstanceUid().isEmpty()) {
      lines.add("Its annotated copy is " + record.getAnnotatedSopInstanceUid() + ".");
    }
    lines.addAll(header.getNotesList());
    return String.join("\n", lines);
  }

  private static String line(ViewingDisplay display) {
    List<String> facts = new ArrayList<>(List.of(words(display.getVerdict())));
    if (display.hasMinLuminance() && display.hasMaxLuminance()) {
      facts.add(
          Text.number(display.getMinLuminance())
              + " to "
              + Text.number(display.getMaxLuminance())
              + " cd/m²");
    }
    if (display.hasIlluminanceLux()) {
      facts.add(Text.number(display.getIlluminanceLux()) + " lux");
    }
    if (display.hasReflectedLuminance()) {
      facts.add(Text.number(display.getReflectedLuminance()) + " cd/m² reflected");
    }
    if (display.getEmulated()) {
      facts.add("emulated");
    }
    return display.getName() + ": " + String.join(", ", facts) + ". " + display.getReason();
  }

  private static String words(ViewingVerdict verdict) {
    return verdict
        .name()
        .replace("VIEWING_VERDICT_", "")
        .replace('_', ' ')
        .toLowerCase(Locale.ROOT);
  }
}
