/**
 * Applies colour transforms to frames of pixels, within 1 level of the evaluator, or 8 of 65,535.
 *
 * <p>The engine has three parts.
 *
 * <ul>
 *   <li>The evaluator, {@link org.isolume.core.pipeline.Pipeline}, works in double precision, and
 *       defines the right answer. The tests hold everything else to it.
 *   <li>The plain kernels, in {@code internal.plain}, take any pipeline. One tabulates the
 *       evaluator's answer for each neutral level, and one runs each stage in double precision.
 *   <li>The accelerators, in {@code internal.accelerators}, are faster. Each bounds its own error,
 *       and declines a pipeline, or hands a pixel to the plain kernel, when the bound passes the
 *       tolerance. No bound rests on trial colours. {@code Accelerators} lists them in the order in
 *       which they are tried, and a new one needs only a place in that list.
 * </ul>
 *
 * <p>A kernel is a row of steps, each one pass over a block of 512 pixels that stays in the
 * processor's nearest cache ({@code internal.block}). The steps work in whole numbers ({@code
 * internal.integers}) or in single precision ({@code internal.floats}), and have a scalar form
 * ({@code internal.steps}) and a vector form ({@code internal.vector}) that give the same bits.
 *
 * <p>This package cuts frames into blocks, dithers, and makes the two choices that change the speed
 * and never a result: {@code WarmUp} says when to turn to vectors, and {@code ColorCache} when to
 * look up colours that have been met before. No internal package depends on this one.
 */
@NullMarked
package org.isolume.core.clut;

import org.jspecify.annotations.NullMarked;
