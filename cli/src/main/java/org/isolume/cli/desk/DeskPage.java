package org.isolume.cli.desk;

import com.formdev.flatlaf.util.UIScale;
import java.awt.BorderLayout;
import java.awt.event.KeyEvent;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import org.isolume.v1.DaemonStatus;

/** One page of the window: a title, a body that scrolls, and a row of buttons that does not. */
abstract class DeskPage {
  final Navigator desk;
  final ColumnPanel body = new ColumnPanel(16);

  private final JPanel whole = new JPanel(new BorderLayout());
  private final JPanel footer = Widgets.row();
  private final JTextArea problem = Widgets.text("", Widgets.BAD);
  private final JScrollPane scroller = new JScrollPane(body);

  DeskPage(Navigator desk, String title) {
    this.desk = desk;
    int margin = UIScale.scale(16);
    JLabel heading = Widgets.styled(Widgets.label(title), "font: bold +7");
    heading.setBorder(BorderFactory.createEmptyBorder(margin / 2, margin, 0, margin));
    scroller.setBorder(BorderFactory.createEmptyBorder());
    problem.setVisible(false);
    ColumnPanel bottom = new ColumnPanel(14);
    bottom.add(problem);
    bottom.add(footer);
    whole.add(heading, BorderLayout.NORTH);
    whole.add(scroller);
    whole.add(bottom, BorderLayout.SOUTH);
    whole.registerKeyboardAction(
        event -> leave(),
        KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
        JComponent.WHEN_IN_FOCUSED_WINDOW);
    scrollBy(KeyEvent.VK_PAGE_UP, -1);
    scrollBy(KeyEvent.VK_PAGE_DOWN, 1);
  }

  final JComponent component() {
    return whole;
  }

  /** Called once the page is showing. */
  void opened() {}

  /** Called with each new status of the daemon. */
  void update(DaemonStatus status) {}

  /** What Escape does. */
  void leave() {
    desk.home();
  }

  /** Whether closing the window would break something off. */
  boolean isBusy() {
    return false;
  }

  /** Sets the buttons at the bottom right. */
  final void setButtons(JButton... buttons) {
    footer.removeAll();
    footer.add(Box.createHorizontalGlue());
    footer.add(Widgets.row(buttons));
    refresh();
  }

  /** Makes this the button that Enter presses, and gives it the keyboard. */
  final void focusOn(JButton button) {
    if (whole.getRootPane() != null) {
      whole.getRootPane().setDefaultButton(button);
      button.requestFocusInWindow();
    }
  }

  /** Shows what went wrong above the buttons, or nothing for an empty text. */
  final void showProblem(String text) {
    problem.setText(text);
    problem.setVisible(!text.isEmpty());
    refresh();
  }

  final void refresh() {
    whole.revalidate();
    whole.repaint();
  }

  private void scrollBy(int key, int pages) {
    whole.registerKeyboardAction(
        event ->
            scroller
                .getVerticalScrollBar()
                .setValue(
                    scroller.getVerticalScrollBar().getValue()
                        + pages * scroller.getHeight() * 9 / 10),
        KeyStroke.getKeyStroke(key, 0),
        JComponent.WHEN_IN_FOCUSED_WINDOW);
  }
}
