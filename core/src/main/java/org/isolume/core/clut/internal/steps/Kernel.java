package org.isolume.core.clut.internal.steps;

import java.util.function.Function;
import org.isolume.core.clut.internal.block.Step;

/**
 * Turns a block's planes of input levels into its planes of output levels.
 *
 * @param step makes the scalar or the vector form, which share their tables
 * @param bytes the memory that the tables hold
 */
public record Kernel(Function<Steps, Step> step, long bytes) {}
