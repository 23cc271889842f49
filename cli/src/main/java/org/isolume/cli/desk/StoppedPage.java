package org.isolume.cli.desk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.JButton;
import org.isolume.cli.common.OwnProcess;

/** Offers to start the daemon, which does all the work. */
final class StoppedPage extends DeskPage {
  private final JButton start = Widgets.button("&Start it", this::start);
  private final List<String> daemonArguments;

  StoppedPage(Navigator desk, List<String> daemonArguments) {
    super(desk, "Isolume is not running");
    this.daemonArguments = daemonArguments;
    body.add(
        Widgets.text(
            "Isolume's background program keeps the displays calibrated and watches them. Until it runs, nothing is known of their state."));
    setButtons(
        Widgets.button("Check this &computer", () -> desk.show(new DoctorPage(desk))), start);
  }

  @Override
  void opened() {
    focusOn(start);
  }

  /** The window leaves this page once the daemon answers, so only its end is awaited here. */
  private void start() {
    start.setEnabled(false);
    showProblem("");
    Path log = desk.files().data().resolve("desk-daemon.log");
    Consumer<String> ended =
        why -> {
          start.setEnabled(true);
          showProblem("It did not keep running. " + why);
        };
    desk.client()
        .inBackground(
            () -> {
              new ProcessBuilder(OwnProcess.daemon(daemonArguments))
                  .redirectErrorStream(true)
                  .redirectOutput(log.toFile())
                  .start()
                  .waitFor();
              return new String(Files.readAllBytes(log), UTF_8)
                  .lines()
                  .reduce("", (earlier, last) -> last);
            },
            ended,
            ended);
  }
}
