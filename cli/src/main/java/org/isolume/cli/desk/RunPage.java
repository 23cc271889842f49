package org.isolume.cli.desk;

import java.awt.event.KeyEvent;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JProgressBar;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import javax.swing.KeyStroke;
import org.isolume.daemon.meter.Operator;
import org.isolume.v1.AnswerPromptRequest;
import org.isolume.v1.CancelRunRequest;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.RunAborted;
import org.isolume.v1.RunPrompt;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.WorkstationEvent;
import org.jspecify.annotations.Nullable;

/**
 * A run in progress. The patch window covers the display under test and shows the same, so this
 * page is seen where there is a second display. A prompt can be answered in either.
 */
final class RunPage extends DeskPage {
  private final ChosenDisplay display;
  private final StartRunRequest request;
  private final JTextArea stage = Widgets.heading("Starting", 4);
  private final JProgressBar bar =
      Widgets.styled(new JProgressBar(0, 1000), "horizontalSize: 146,10; arc: 10");
  private final JTextArea timeLeft = Widgets.text("");
  private final ColumnPanel question = Widgets.card();
  private final JTextArea instruction = Widgets.text("");
  private final JTextArea doubt = Widgets.text("", Widgets.DOUBT);
  private final JTextField reading = Widgets.styled(new JTextField(), "font: 300%");
  private final JButton next = Widgets.suggested(Widgets.button("&Next", this::goOn));
  private final JButton back = Widgets.button("&Back", () -> answer(Operator.BACK));
  private final JButton cancel = Widgets.button("Cancel", this::leave);
  private @Nullable RunPrompt prompt;
  private int answered;

  RunPage(Navigator desk, ChosenDisplay display, StartRunRequest request) {
    super(desk, what(request) + " of " + display.name());
    this.display = display;
    this.request = request.toBuilder().setDisplay(display.key()).setWithoutWarning(true).build();
    reading.getAccessibleContext().setAccessibleName("Reading");
    reading.addActionListener(event -> goOn());
    reading.registerKeyboardAction(
        event -> back.doClick(),
        KeyStroke.getKeyStroke(KeyEvent.VK_UP, 0),
        JComponent.WHEN_FOCUSED);
    Stream.of(instruction, doubt, reading, Widgets.row(next, back)).forEach(question::add);
    question.setVisible(false);
    Stream.of(stage, bar, timeLeft, question).forEach(body::add);
    if (request.hasVisualTest()) {
      stage.setText("Follow the instructions on the display.");
      bar.setVisible(false);
    }
    setButtons(cancel);
  }

  static String what(StartRunRequest request) {
    if (request.hasVisualTest()) {
      return "Daily check";
    }
    return request.hasCalibrate() ? "Calibration" : "Verification";
  }

  @Override
  void opened() {
    desk.client()
        .call(
            daemon -> {
              WorkstationEvent last = WorkstationEvent.getDefaultInstance();
              for (Iterator<WorkstationEvent> events = daemon.startRun(request);
                  events.hasNext(); ) {
                last = events.next();
              }
              return last;
            },
            this::ended,
            why ->
                ended(
                    WorkstationEvent.newBuilder()
                        .setRunAborted(RunAborted.newBuilder().setReason(why))
                        .build()));
  }

  @Override
  boolean isBusy() {
    return true;
  }

  @Override
  void leave() {
    desk.client()
        .call(
            daemon -> daemon.cancelRun(CancelRunRequest.getDefaultInstance()),
            done -> stage.setText("Cancelling"),
            this::showProblem);
  }

  @Override
  void update(DaemonStatus status) {
    if (status.hasProgress()) {
      stage.setText(status.getProgress().getStage());
      bar.setValue((int) (bar.getMaximum() * status.getProgress().getFraction()));
      timeLeft.setText(status.getProgress().getDetail() + ".");
    }
    RunPrompt now = status.getPrompt().getId() > answered ? status.getPrompt() : null;
    if (!Objects.equals(now, prompt)) {
      ask(now);
    }
  }

  /** Between two readings the field stays, and keeps the keyboard. */
  private void ask(@Nullable RunPrompt now) {
    prompt = now;
    next.setEnabled(now != null);
    back.setEnabled(now != null && now.getCanGoBack());
    reading.setText("");
    reading.setEditable(now != null);
    if (now == null) {
      question.setVisible(question.isVisible() && reading.isVisible());
    } else {
      boolean typed = now.getKind() == RunPrompt.Kind.READING;
      instruction.setText((typed ? "The patch is " + now.getPatch() + ". " : "") + now.getText());
      doubt.setText(now.getDoubt());
      doubt.setVisible(typed);
      reading.setVisible(typed);
      back.setVisible(typed);
      question.setVisible(true);
      (typed ? reading : next).requestFocusInWindow();
    }
    refresh();
  }

  private void goOn() {
    if (!reading.isVisible() || !reading.getText().isBlank()) {
      answer(reading.getText());
    }
  }

  private void answer(String text) {
    if (prompt != null) {
      answered = prompt.getId();
      AnswerPromptRequest answer =
          AnswerPromptRequest.newBuilder().setId(answered).setAnswer(text).build();
      ask(null);
      showProblem("");
      desk.client().call(daemon -> daemon.answerPrompt(answer), done -> {}, this::showProblem);
    }
  }

  private void ended(WorkstationEvent last) {
    desk.show(new OutcomePage(desk, display, request, last));
  }
}
