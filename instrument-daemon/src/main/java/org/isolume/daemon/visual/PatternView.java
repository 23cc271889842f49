package org.isolume.daemon.visual;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isolume.core.pattern.PatternImage;
import org.isolume.core.pattern.TestPattern;
import org.isolume.daemon.meter.RunCancelledException;
import org.isolume.daemon.screen.Caption;
import org.isolume.daemon.screen.Input;
import org.isolume.daemon.screen.MonitorWindow;
import org.isolume.daemon.screen.Painter;

/** A test pattern drawn for one window, pixel for pixel. */
public final class PatternView {
  private static final int STRIP_ROWS = 32;
  private static final Duration HINT = Duration.ofSeconds(3);

  private final List<TestPattern> patterns;

  private PatternView(List<TestPattern> patterns) {
    this.patterns = patterns;
  }

  /** One pattern, or a set such as TG18-LN. */
  public static PatternView named(String name) {
    return new PatternView(TestPattern.all(name));
  }

  public String name() {
    return patterns.get(0).name() + (patterns.size() > 1 ? " and the rest of its set" : "");
  }

  /** Space or a click goes to the next of a set, and Backspace to the one before. */
  public void showUntilEscape(MonitorWindow window) {
    try {
      int at = 0;
      while (true) {
        TestPattern pattern = patterns.get(at);
        Painter bare = painter(pattern.draw(window.width(), window.height(), 8));
        String keys =
            patterns.size() > 1
                ? "Space shows the next, Backspace the last, and Escape closes."
                : "Escape closes.";
        window.draw(bare.under(Caption.band(pattern.name() + ". " + keys, false)));
        Optional<Input> input = window.next(HINT);
        window.draw(bare);
        while (input.isEmpty()) {
          input = window.next(HINT);
        }
        at =
            Math.floorMod(
                at + (input.orElseThrow().equals(new Input.Typed('\b')) ? -1 : 1), patterns.size());
      }
    } catch (RunCancelledException expected) {
      // Escape is how a pattern is meant to end.
    }
  }

  /** An 8-bit pattern, in strips: AWT keeps a buffer as large as the largest image it has drawn. */
  static Painter painter(PatternImage pattern) {
    return (graphics, width, height) -> {
      BufferedImage strip =
          new BufferedImage(pattern.width(), STRIP_ROWS, BufferedImage.TYPE_INT_RGB);
      strip.setAccelerationPriority(0);
      int[] pixels = ((DataBufferInt) strip.getRaster().getDataBuffer()).getData();
      for (int top = 0; top < pattern.height(); top += STRIP_ROWS) {
        int rows = Math.min(STRIP_ROWS, pattern.height() - top);
        for (int i = 0; i < rows * pattern.width(); i++) {
          pixels[i] = pattern.levels()[top * pattern.width() + i] * 0x010101;
        }
        graphics.drawImage(strip.getSubimage(0, 0, pattern.width(), rows), 0, top, null);
      }
    };
  }
}
