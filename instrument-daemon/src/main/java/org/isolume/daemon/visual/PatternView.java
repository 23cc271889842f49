package org.isolume.daemon.visual;

import java.awt.image.BufferedImage;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isolume.core.pattern.PatternImage;
import org.isolume.core.pattern.TestPattern;
import org.isolume.daemon.RunCancelledException;
import org.isolume.daemon.screen.Caption;
import org.isolume.daemon.screen.Input;
import org.isolume.daemon.screen.MonitorWindow;
import org.isolume.daemon.screen.Painter;

/** A test pattern drawn for one window, pixel for pixel. */
public final class PatternView {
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

  static Painter painter(PatternImage pattern) {
    BufferedImage image = pattern.toImage();
    // Java would otherwise keep a second copy of it in the X server.
    image.setAccelerationPriority(0);
    return (graphics, width, height) -> graphics.drawImage(image, 0, 0, null);
  }
}
