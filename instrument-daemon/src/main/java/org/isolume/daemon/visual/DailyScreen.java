package org.isolume.daemon.visual;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.pattern.DailyCheck;
import org.isolume.daemon.screen.Caption;
import org.isolume.daemon.screen.Input;
import org.isolume.daemon.screen.MonitorWindow;
import org.isolume.daemon.screen.Painter;
import org.isolume.v1.ScreenAnswer;

/** The daily check: the person marks where the faint bars are, by pointer or by keyboard. */
final class DailyScreen {
  private static final Color MARK = new Color(70, 130, 180);
  private static final String HELP =
      "Click on the faint bars in each of the nine patches, then press Enter. Or type each patch's place, 1 to 9 in reading order, or 0 for none. Escape cancels.";

  private final DailyCheck check;
  private final MonitorWindow window;
  private final Integer[] places = new Integer[DailyCheck.COUNT];

  /** The last tenth of the window is left for the words, which must hide no target. */
  private final int patternHeight;

  private int typingAt;

  DailyScreen(DailyCheck check, MonitorWindow window) {
    this.check = check;
    this.window = window;
    patternHeight = window.height() * 9 / 10;
    Arrays.fill(places, DailyCheck.NOT_SEEN);
  }

  List<ScreenAnswer> give() {
    Painter pattern = PatternView.painter(check.draw(window.width(), patternHeight, 8));
    window.showPointer(true);
    window.discardInput();
    String help = HELP;
    while (true) {
      window.draw(pattern.under(marks()).under(Caption.below(patternHeight, help)));
      Input input = window.await();
      boolean enter = input.equals(new Input.Typed('\n'));
      long open = Arrays.stream(places).filter(place -> place == DailyCheck.NOT_SEEN).count();
      if (enter && (open == 0 || !help.equals(HELP))) {
        return check.score(Arrays.asList(places)).findings().stream()
            .map(DailyScreen::answer)
            .toList();
      }
      help =
          enter
              ? Text.format(
                  "%d of the nine have no mark, so the check will fail. Press Enter again if you cannot see their bars.",
                  open)
              : HELP;
      take(input);
    }
  }

  private void take(Input input) {
    if (input instanceof Input.Click click) {
      DailyCheck.spotAt(click.x(), click.y(), window.width(), patternHeight)
          .ifPresent(spot -> places[spot.patch() - 1] = spot.place());
    } else if (input instanceof Input.Typed typed) {
      if (typed.character() >= '0' && typed.character() <= '9' && typingAt < places.length) {
        places[typingAt++] = typed.character() - '0';
      } else if (typed.character() == '\b' && typingAt > 0) {
        places[--typingAt] = DailyCheck.NOT_SEEN;
      }
    }
  }

  private Painter marks() {
    List<DailyCheck.Spot> marked =
        IntStream.range(0, places.length)
            .filter(patch -> places[patch] != DailyCheck.NOT_SEEN)
            .mapToObj(patch -> new DailyCheck.Spot(patch + 1, places[patch]))
            .toList();
    return (graphics, width, height) -> {
      graphics.setColor(MARK);
      graphics.setStroke(new BasicStroke(Math.max(2, height / 400f)));
      marked.forEach(spot -> graphics.draw(DailyCheck.bounds(spot, width, patternHeight)));
    };
  }

  private static ScreenAnswer answer(DailyCheck.Finding finding) {
    return ScreenAnswer.newBuilder()
        .setPattern(DailyCheck.NAME)
        .setQuestion(
            Text.format(
                "Where are the bars in patch %d, at gray level %d?",
                finding.patch(), finding.level()))
        .setAnswer(
            finding.answer() == DailyCheck.NOT_SEEN
                ? "Not seen"
                : "Place "
                    + finding.answer()
                    + (finding.found() ? "" : ", but they are in place " + finding.target()))
        .setPassed(finding.found())
        .build();
  }
}
