package org.isolume.cli.desk;

import com.formdev.flatlaf.util.UIScale;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.Rectangle;
import javax.swing.JPanel;
import javax.swing.JViewport;
import javax.swing.Scrollable;

/**
 * Stacks parts at the full width. Each is asked for its height at that width, which Swing's own
 * layouts do not do for text that wraps.
 */
@SuppressWarnings("serial")
final class ColumnPanel extends JPanel implements Scrollable {
  private static final int GAP = 8;

  private final int margin;

  ColumnPanel(int margin) {
    super(null);
    this.margin = UIScale.scale(margin);
    setOpaque(false);
  }

  @Override
  public void doLayout() {
    arrange(getWidth());
  }

  @Override
  public Dimension getPreferredSize() {
    int width = getParent() instanceof JViewport view ? view.getWidth() : getWidth();
    return new Dimension(width, arrange(width));
  }

  @Override
  public Dimension getPreferredScrollableViewportSize() {
    return getPreferredSize();
  }

  @Override
  public int getScrollableUnitIncrement(Rectangle visible, int orientation, int direction) {
    return UIScale.scale(24);
  }

  @Override
  public int getScrollableBlockIncrement(Rectangle visible, int orientation, int direction) {
    return visible.height * 9 / 10;
  }

  @Override
  public boolean getScrollableTracksViewportWidth() {
    return true;
  }

  @Override
  public boolean getScrollableTracksViewportHeight() {
    return false;
  }

  /** Places the visible parts, and returns the height that they take. */
  private int arrange(int width) {
    int inner = Math.max(UIScale.scale(100), width - 2 * margin);
    int gap = UIScale.scale(GAP);
    int top = margin;
    for (Component part : getComponents()) {
      if (part.isVisible()) {
        part.setSize(inner, Math.max(1, part.getHeight()));
        part.setBounds(margin, top, inner, part.getPreferredSize().height);
        top += part.getHeight() + gap;
      }
    }
    return top - gap + margin;
  }
}
