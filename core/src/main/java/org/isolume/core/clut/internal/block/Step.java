package org.isolume.core.clut.internal.block;

import java.util.List;
import java.util.stream.Stream;

/** One pass over a block. */
@FunctionalInterface
public interface Step {
  void run(PixelBlock block);

  /**
   * The steps in turn. Calling them all from one place also keeps the JIT from merging them into a
   * compilation too large for it to hold their vectors in registers.
   */
  static Step inTurn(List<Step> steps) {
    return steps.size() == 1 ? steps.get(0) : new Sequence(steps);
  }

  /** For a step that only keeps the errors. */
  static Step unlessCertain(Step step) {
    return block -> {
      if (!block.certain) {
        step.run(block);
      }
    };
  }

  /** Flat, because each level would cost a mispredicted call. */
  final class Sequence implements Step {
    private final Step[] steps;

    private Sequence(List<Step> parts) {
      steps =
          parts.stream()
              .flatMap(
                  part -> part instanceof Sequence inner ? Stream.of(inner.steps) : Stream.of(part))
              .toArray(Step[]::new);
    }

    @Override
    public void run(PixelBlock block) {
      for (Step step : steps) {
        step.run(block);
      }
    }
  }
}
