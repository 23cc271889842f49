package org.isolume.daemon.screen;

import java.time.Duration;
import java.util.Optional;
import org.isolume.daemon.meter.Operator;
import org.isolume.v1.RunProgress;
import org.isolume.v1.RunPrompt;
import org.jspecify.annotations.Nullable;

/**
 * The prompts of a patch window. The run's thread asks, and the answer comes from the window's keys
 * and buttons, or through {@link #answer} from any other thread.
 */
public final class PatchDialog {
  private static final int MAX_ANSWER = 80;

  private final MonitorWindow window;
  private @Nullable RunPrompt waiting;
  private int asked;

  PatchDialog(MonitorWindow window) {
    this.window = window;
  }

  /** The prompt that waits for its answer. */
  public synchronized Optional<RunPrompt> prompt() {
    return Optional.ofNullable(waiting);
  }

  /** Answers a prompt, and returns whether it was still waiting. */
  public synchronized boolean answer(int id, String text) {
    if (waiting == null || waiting.getId() != id) {
      return false;
    }
    waiting = null;
    window.post(new Input.Answer(text));
    return true;
  }

  /** Shows the prompt over the patch, and waits. A reading cannot be left empty. */
  String ask(RunPrompt prompt, Painter patch, PatchOverlay overlay, RunProgress progress) {
    open(prompt);
    try {
      String typed = "";
      while (true) {
        String shown = typed;
        // Keys that wait already are taken first, so that a slow screen does not lag behind them.
        Input input = window.next(Duration.ZERO).orElse(null);
        if (input == null) {
          window.drawOver(
              patch,
              (graphics, width, height) -> overlay.paintPrompt(graphics, prompt, shown, progress));
          input = window.await();
        }
        if (input instanceof Input.Answer answer) {
          return answer.text();
        }
        char key = key(input, overlay);
        if (key == '\n' && !(typed.isBlank() && prompt.getKind() == RunPrompt.Kind.READING)) {
          return typed;
        } else if (key == Input.Typed.UP && prompt.getCanGoBack()) {
          return Operator.BACK;
        } else if (key == '\b') {
          typed = typed.substring(0, Math.max(0, typed.length() - 1));
        } else if (!Character.isISOControl(key) && typed.length() < MAX_ANSWER) {
          typed += key;
        }
      }
    } finally {
      close();
    }
  }

  /** Returns the key that an input stands for, or zero. A click on Cancel cancels the window. */
  char key(Input input, PatchOverlay overlay) {
    if (input instanceof Input.Typed typed) {
      return typed.character();
    }
    PatchOverlay.Button button =
        input instanceof Input.Click click ? overlay.buttonAt(click).orElse(null) : null;
    if (button == null) {
      return 0;
    }
    return switch (button) {
      case NEXT -> '\n';
      case BACK -> Input.Typed.UP;
      case CANCEL -> {
        window.cancel();
        yield 0;
      }
    };
  }

  private synchronized void open(RunPrompt prompt) {
    window.discardInput();
    waiting = prompt.toBuilder().setId(++asked).build();
  }

  private synchronized void close() {
    waiting = null;
  }
}
