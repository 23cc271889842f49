package org.isolume.cli.desk;

import com.formdev.flatlaf.util.UIScale;
import java.awt.BorderLayout;
import java.awt.Dimension;
import javax.swing.JButton;
import javax.swing.JPanel;
import org.isolume.core.pattern.TestPattern;
import org.isolume.v1.ShowPatternRequest;

/** The test patterns, each with what it is for. */
final class PatternsPage extends DeskPage {
  private final ChosenDisplay display;
  private final JButton back;

  PatternsPage(Navigator desk, ChosenDisplay display) {
    super(desk, "Patterns on " + display.name());
    this.display = display;
    body.add(Widgets.text("A pattern fills the display, pixel for pixel, until you press Escape."));
    for (String family : TestPattern.families()) {
      JButton show = Widgets.button(family, () -> show(family));
      show.setPreferredSize(new Dimension(UIScale.scale(190), show.getPreferredSize().height));
      JPanel row = new JPanel(new BorderLayout(UIScale.scale(12), 0));
      row.add(show, BorderLayout.WEST);
      row.add(Widgets.label(TestPattern.all(family).get(0).purpose()));
      body.add(row);
    }
    back = Widgets.button("&Back", desk::home);
    setButtons(back);
  }

  @Override
  void opened() {
    focusOn(back);
  }

  private void show(String pattern) {
    showProblem("");
    ShowPatternRequest request =
        ShowPatternRequest.newBuilder()
            .setDisplay(display.key())
            .setPattern(pattern)
            .setWithoutWarning(true)
            .build();
    desk.client().call(daemon -> daemon.showPattern(request), done -> {}, this::showProblem);
  }
}
