package org.isolume.cli.desk;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JTextArea;
import org.isolume.cli.common.OwnProcess;
import org.isolume.v1.DoctorReport;
import org.isolume.v1.MeterChoice;

/** What {@code isolume doctor} finds. It runs as a process, since it tries native libraries. */
final class DoctorPage extends DeskPage {
  private final JButton back;
  private final JButton again = Widgets.button("Check &again", () -> examine(List.of()));
  private final JButton withMeter;

  DoctorPage(Navigator desk) {
    super(desk, "Check this computer");
    MeterChoice meter = desk.files().lastChoices().getMeter();
    back = Widgets.button("&Back", desk::home);
    withMeter =
        Widgets.button(
            "Try the &meter too",
            () -> examine(List.of("--meter=" + meter.getModel(), "--port=" + meter.getPort())));
    withMeter.setVisible(!meter.getModel().isEmpty() && !meter.getModel().equals("manual"));
    setButtons(back, withMeter, again);
  }

  @Override
  void opened() {
    focusOn(back);
    examine(List.of());
  }

  private void examine(List<String> flags) {
    body.removeAll();
    body.add(Widgets.text("Checking. Each display may dim for a moment."));
    setWaiting(true);
    showProblem("");
    desk.client()
        .inBackground(
            () -> run(flags),
            this::list,
            why -> {
              setWaiting(false);
              showProblem("The check did not finish. " + why);
            });
  }

  private DoctorReport run(List<String> flags) throws IOException {
    Path errors = desk.files().data().resolve("desk-doctor.log");
    ProcessBuilder command =
        new ProcessBuilder(
                OwnProcess.command(
                    Stream.concat(Stream.of("doctor", "--json"), flags.stream()).toList()))
            .redirectError(errors.toFile());
    // The daemon must know that the video LUT is being tried, or it would report a change.
    command.environment().put("ISOLUME_STATE", desk.files().data().toString());
    Process doctor = command.start();
    doctor.getOutputStream().close();
    String json = new String(doctor.getInputStream().readAllBytes(), UTF_8);
    if (json.isBlank()) {
      throw new IOException(
          new String(Files.readAllBytes(errors), UTF_8)
              .lines()
              .reduce("", (earlier, last) -> last));
    }
    DoctorReport.Builder report = DoctorReport.newBuilder();
    JsonFormat.parser().merge(json, report);
    return report.build();
  }

  private void list(DoctorReport report) {
    body.removeAll();
    for (DoctorReport.Finding finding : report.getFindingsList()) {
      ColumnPanel card = Widgets.card();
      JTextArea title =
          Widgets.heading(
              finding.getPart()
                  + ": "
                  + finding.getHealth().name().toLowerCase(Locale.ROOT).replace('_', ' '),
              0);
      title.setForeground(
          switch (finding.getHealth()) {
            case WORKS -> Widgets.GOOD;
            case LIMITED -> Widgets.DOUBT;
            case BROKEN -> Widgets.BAD;
            default -> Widgets.QUIET;
          });
      card.add(title);
      card.add(Widgets.text(finding.getDetail().replaceAll("\n +", "\n")));
      body.add(card);
    }
    body.add(Widgets.text(report.getSystem(), Widgets.QUIET));
    setWaiting(false);
  }

  private void setWaiting(boolean waiting) {
    again.setEnabled(!waiting);
    withMeter.setEnabled(!waiting);
    refresh();
  }
}
