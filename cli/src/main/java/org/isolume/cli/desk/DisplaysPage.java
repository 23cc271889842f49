package org.isolume.cli.desk;

import com.formdev.flatlaf.util.UIScale;
import java.awt.image.BaseMultiResolutionImage;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.ImageIcon;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JTextArea;
import org.isolume.daemon.status.StateIcon;
import org.isolume.daemon.status.StatusTexts;
import org.isolume.v1.CancelRunRequest;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DisplayAdvice;
import org.isolume.v1.IdentifyDisplayRequest;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.VisualTestTask;
import org.jspecify.annotations.Nullable;

/** The first page: each display, its state, what to do, and the buttons that do it. */
final class DisplaysPage extends DeskPage {
  private final JTextArea activity = Widgets.text("", Widgets.DOUBT);
  private final JTextArea workstation = Widgets.text("", Widgets.QUIET);
  private final ColumnPanel cards = new ColumnPanel(0);
  private final List<JButton> buttons = new ArrayList<>();
  private final JButton stop = Widgets.button("&Stop what is running", this::stop);
  private final JButton doctor;
  private @Nullable List<String> shown;
  private @Nullable JButton suggested;
  private String hostName = "";

  DisplaysPage(Navigator desk) {
    super(desk, "Displays");
    body.add(cards);
    body.add(activity);
    body.add(workstation);
    doctor = Widgets.button("Check this &computer", () -> desk.show(new DoctorPage(desk)));
    setButtons(stop, doctor);
  }

  /** Central QA's name for a display, or else its connector and model. */
  static String name(DaemonStatus.Display display) {
    return display.getKnown().getName().isEmpty()
        ? StatusTexts.name(display.getAttached())
        : display.getKnown().getName();
  }

  @Override
  void opened() {
    focusOn(suggested == null ? doctor : suggested);
  }

  @Override
  void leave() {}

  @Override
  void update(DaemonStatus status) {
    hostName = status.getWorkstation().getHostName();
    List<String> words = new ArrayList<>();
    for (DaemonStatus.Display display : status.getDisplaysList()) {
      words.addAll(
          List.of(
              display.getAttached().getKey(),
              name(display),
              StatusTexts.headline(display.getFitness()),
              display.getAdvice().getText()));
      words.addAll(StatusTexts.details(status, display));
    }
    if (!words.equals(shown)) {
      shown = words;
      rebuild(status);
    }
    boolean busy = !status.getActivity().isEmpty();
    activity.setText("The screen is busy: " + status.getActivity() + ".");
    activity.setVisible(busy);
    stop.setVisible(busy);
    workstation.setText(
        String.join(
            "\n",
            Stream.concat(status.getProblemsList().stream(), Stream.of(link(status))).toList()));
  }

  /** Makes the cards anew, and leaves the keyboard on the same button. */
  private void rebuild(DaemonStatus status) {
    int focused =
        IntStream.range(0, buttons.size())
            .filter(i -> buttons.get(i).isFocusOwner())
            .findFirst()
            .orElse(-1);
    cards.removeAll();
    buttons.clear();
    suggested = null;
    for (int i = 0; i < status.getDisplaysCount(); i++) {
      cards.add(card(status, status.getDisplays(i), i + 1));
    }
    if (status.getDisplaysCount() == 0) {
      cards.add(Widgets.text("Isolume sees no display. \"Check this computer\" says why."));
    }
    refresh();
    if (focused >= 0 && focused < buttons.size()) {
      buttons.get(focused).requestFocusInWindow();
    }
  }

  private ColumnPanel card(DaemonStatus status, DaemonStatus.Display display, int number) {
    ColumnPanel card = Widgets.card();
    card.add(Widgets.heading(number + ".  " + name(display), 2));
    JLabel state =
        Widgets.styled(
            Widgets.label(StatusTexts.headline(display.getFitness())),
            "font: bold +2; iconTextGap: 10");
    state.setIcon(
        new ImageIcon(
            new BaseMultiResolutionImage(
                StateIcon.picture(display.getFitness().getLevel(), UIScale.scale(22)),
                StateIcon.picture(display.getFitness().getLevel(), UIScale.scale(66)))));
    card.add(state);
    card.add(Widgets.text(String.join(" ", StatusTexts.details(status, display))));
    card.add(Widgets.heading(display.getAdvice().getText(), 0));
    ChosenDisplay chosen = new ChosenDisplay(display, hostName);
    DisplayAdvice.Action advised = display.getAdvice().getAction();
    List<JButton> row =
        new ArrayList<>(
            List.of(
                action(
                    "Calibrate",
                    advised == DisplayAdvice.Action.CALIBRATE,
                    () -> desk.show(new SetupPage(desk, chosen, true))),
                action(
                    "Verify",
                    advised == DisplayAdvice.Action.VERIFY,
                    () -> desk.show(new SetupPage(desk, chosen, false))),
                action(
                    "Daily check",
                    advised == DisplayAdvice.Action.DAILY_CHECK,
                    () -> desk.show(new RunPage(desk, chosen, dailyCheck()))),
                action("Patterns", false, () -> desk.show(new PatternsPage(desk, chosen))),
                action("Identify", false, () -> identify(chosen))));
    desk.files()
        .lastReport(display)
        .ifPresent(
            file ->
                row.add(
                    action(
                        "Last report",
                        false,
                        () -> desk.show(new ReportPage(desk, file, desk::home)))));
    row.forEach(button -> button.getAccessibleContext().setAccessibleDescription(name(display)));
    buttons.addAll(row);
    card.add(Widgets.row(row.toArray(JComponent[]::new)));
    return card;
  }

  private JButton action(String label, boolean advised, Runnable action) {
    JButton button = Widgets.button(label, action);
    if (advised && suggested == null) {
      suggested = button;
    }
    return advised ? Widgets.suggested(button) : button;
  }

  private void identify(ChosenDisplay chosen) {
    showProblem("");
    desk.client()
        .call(
            daemon ->
                daemon.identifyDisplay(
                    IdentifyDisplayRequest.newBuilder().setDisplay(chosen.key()).build()),
            done -> {},
            this::showProblem);
  }

  private void stop() {
    desk.client()
        .call(
            daemon -> daemon.cancelRun(CancelRunRequest.getDefaultInstance()),
            done -> {},
            this::showProblem);
  }

  private static StartRunRequest dailyCheck() {
    return StartRunRequest.newBuilder()
        .setVisualTest(VisualTestTask.newBuilder().setTest("daily"))
        .build();
  }

  private static String link(DaemonStatus status) {
    if (status.getServer().isEmpty()) {
      return "This computer is not enrolled in central QA, so its results stay here.";
    }
    return status.getConnected()
        ? "Results go to central QA."
        : "Central QA cannot be reached. Results are kept until it can.";
  }
}
