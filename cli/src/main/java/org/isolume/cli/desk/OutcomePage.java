package org.isolume.cli.desk;

import com.formdev.flatlaf.util.UIScale;
import java.awt.Color;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import org.isolume.core.Text;
import org.isolume.rpc.internal.Cause;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.services.compliance.check.CheckNotes;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Limit;
import org.isolume.v1.RunFinished;
import org.isolume.v1.ScreenAnswer;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;
import org.isolume.v1.VisualTestAnswers;
import org.isolume.v1.WorkstationEvent;
import org.jspecify.annotations.Nullable;

/** How a run ended: its verdict and what to do, before and after, and the way to its report. */
final class OutcomePage extends DeskPage {
  private final JButton done;
  private final JButton report = Widgets.button("Show the &report", this::showReport);
  private @Nullable Path reportFile;

  OutcomePage(
      Navigator desk, ChosenDisplay display, StartRunRequest request, WorkstationEvent last) {
    super(desk, RunPage.what(request) + " of " + display.name());
    done = Widgets.button("&Done", desk::home);
    if (last.hasRunFinished()) {
      measured(last.getRunFinished());
      report.setEnabled(false);
      setButtons(report, done);
      desk.client()
          .inBackground(
              () -> desk.files().keepReport(display.status(), display.workstation(), last),
              file -> {
                reportFile = file;
                report.setEnabled(true);
              },
              why -> showProblem("The report could not be made. " + why));
      return;
    }
    if (last.hasVisualTest()) {
      looked(last.getVisualTest());
    } else {
      verdict(
          last.getRunAborted().getCancelled() ? "Cancelled" : "The run did not finish",
          Widgets.DOUBT);
      body.add(Widgets.text(last.getRunAborted().getReason()));
      body.add(Widgets.text("The display has the calibration that it had before."));
    }
    Runnable again =
        () ->
            desk.show(
                request.hasVisualTest()
                    ? new RunPage(desk, display, request)
                    : new SetupPage(desk, display, request.hasCalibrate()));
    setButtons(
        Stream.of(Widgets.button("&Try again", again), done)
            .skip(last.getVisualTest().getPassed() ? 1 : 0)
            .toArray(JButton[]::new));
  }

  @Override
  void opened() {
    focusOn(done);
  }

  private void measured(RunFinished run) {
    CheckResponse result = run.getResult();
    if (result.getVerdict() == Verdict.PASS) {
      verdict(
          (result.getMarginal() ? "Passed narrowly" : "Passed")
              + (run.getCalibrationInUse() ? ". The calibration is in use." : ""),
          result.getMarginal() ? Widgets.DOUBT : Widgets.GOOD);
    } else {
      verdict(
          (result.getVerdict() == Verdict.FAIL ? "Failed" : "No verdict")
              + (run.hasCalibration() ? ". The previous calibration is back." : ""),
          Widgets.BAD);
    }
    NextSteps.of(result).forEach(advice -> body.add(Widgets.heading(NextSteps.text(advice), 0)));
    body.add(Widgets.text(result.getSummary()));
    ContrastPlot.of(run).ifPresent(body::add);
    body.add(figures(run));
    CheckNotes.of(result).warnings().forEach(warning -> body.add(Widgets.text(warning)));
  }

  private void looked(VisualTestAnswers answers) {
    verdict(
        answers.getPassed() ? "Passed" : "Failed",
        answers.getPassed() ? Widgets.GOOD : Widgets.BAD);
    if (!answers.getPassed()) {
      body.add(Widgets.heading(NextSteps.text(Cause.FAILED_BY_EYE.advice()), 0));
    }
    for (ScreenAnswer answer : answers.getAnswersList()) {
      body.add(
          Widgets.text(
              answer.getQuestion() + " " + answer.getAnswer(),
              answer.getPassed() ? Widgets.QUIET : Widgets.BAD));
    }
  }

  private void verdict(String words, Color color) {
    JTextArea verdict = Widgets.heading(words, 5);
    verdict.setForeground(color);
    body.add(verdict);
  }

  /** A row for each test that was measured. */
  private static JComponent figures(RunFinished run) {
    JPanel table = new JPanel(new GridBagLayout());
    table.setOpaque(false);
    List<String> titles =
        run.hasBefore()
            ? List.of("Test", "Limit", "Before", "After")
            : List.of("Test", "Limit", "Measured");
    addRow(
        table,
        titles.stream().map(title -> Widgets.styled(Widgets.label(title), "font: bold")).toList());
    for (TestResult test : run.getResult().getTestsList()) {
      if (test.hasValue()) {
        List<JLabel> row =
            new ArrayList<>(
                List.of(Widgets.label(test.getName()), Widgets.label(limit(test.getLimit()))));
        if (run.hasBefore()) {
          row.add(
              run.getBefore().getTestsList().stream()
                  .filter(it -> it.hasValue() && it.getLimit().equals(test.getLimit()))
                  .findFirst()
                  .map(OutcomePage::figure)
                  .orElseGet(JLabel::new));
        }
        row.add(figure(test));
        addRow(table, row);
      }
    }
    ColumnPanel card = Widgets.card();
    card.add(table);
    return card;
  }

  private static String limit(Limit limit) {
    return limit.getComparison().name().toLowerCase(Locale.ROOT).replace('_', ' ')
        + " "
        + Text.number(limit.getValue())
        + (limit.getAdvisory() ? " (advice)" : "");
  }

  /** The outcome is in words too, since the display may be monochrome. */
  private static JLabel figure(TestResult test) {
    String outcome =
        switch (test.getStatus()) {
          case FAILED -> "  fails";
          case ADVICE_NOT_MET -> "  misses the advice";
          default -> "";
        };
    JLabel figure = Widgets.label(Text.number(test.getValue()) + outcome);
    if (!outcome.isEmpty()) {
      figure.setForeground(test.getStatus() == TestStatus.FAILED ? Widgets.BAD : Widgets.DOUBT);
    }
    return figure;
  }

  private static void addRow(JPanel table, List<JLabel> cells) {
    GridBagConstraints place = new GridBagConstraints();
    place.gridy = table.getComponentCount();
    place.anchor = GridBagConstraints.WEST;
    place.weightx = 1;
    place.insets = UIScale.scale(new Insets(1, 0, 1, 12));
    cells.forEach(cell -> table.add(cell, place));
  }

  private void showReport() {
    desk.show(new ReportPage(desk, Objects.requireNonNull(reportFile), () -> desk.show(this)));
  }
}
