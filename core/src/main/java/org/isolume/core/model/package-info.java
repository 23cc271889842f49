/**
 * A display's behaviour in colour, fitted to its readings, with what the readings leave open.
 *
 * <h2>The model</h2>
 *
 * <p>{@code PanelResponse} is the smooth part: black, plus an amount of each of three primaries. It
 * has one weight for each of the {@code ModelTerms}: tone curves ({@code ToneBasis}), primaries
 * that shift with their level, crosstalk, and polynomials for the rest ({@code MixtureBasis}).
 * {@code LevelOffsets} adds the display's own rounding of single 8-bit levels, where that stands
 * out from the meter's noise. {@link org.isolume.core.model.Clipping} takes a corner near white out
 * of the levels, and {@code GrayCorrection} holds the gray axis to its readings. {@link
 * org.isolume.core.model.FittedDisplay} joins them, and draws other displays that would explain the
 * readings as well, widened by the {@code Surprises} among withheld readings. {@link
 * org.isolume.core.model.DisplayModel} adds the inverse, the outliers and the error to expect.
 *
 * <h2>The fit</h2>
 *
 * <p>There are some 500 weights, often more than readings, so each has a normal prior whose
 * variance it shares with its group. {@code ResponseFit} fits the grays first, and starts the
 * colour fit from them. Each round sums the {@code NormalEquations}, updates the groups' variances
 * towards the greatest marginal likelihood ({@code Evidence}), takes a Gauss-Newton step, and
 * estimates the sources of {@code Scatter} again. An effect that the readings do not show shrinks
 * away, so no model has to be chosen. Most of the time goes to the sums and to {@code Cholesky},
 * whose loops are unrolled by hand because short commands run without Java's optimizing compiler.
 *
 * <h2>Invariants</h2>
 *
 * <ul>
 *   <li>Lights are as seen, in cd/m², with room light included. Drives run from 0 to 1.
 *   <li>The terms for gray come first, so a gray fit's weights begin a colour fit's.
 *   <li>A step is taken only as far as it lowers the cost. Black and white are never outliers.
 *   <li>The same readings give the same model. Rounds are counted, draws are seeded, and no sum's
 *       order depends on the number of threads.
 * </ul>
 *
 * <h2>Threads</h2>
 *
 * <p>A fit runs on the caller's thread and the common pool. The finished model does not change, and
 * any number of threads may use it.
 *
 * <h2>References</h2>
 *
 * <p>D. J. C. MacKay, "Bayesian interpolation", Neural Computation 4 (1992), for the evidence and
 * the Laplace approximation. R. S. Berns, R. J. Motta and M. E. Gorzynski, "CRT colorimetry. Part
 * I", Color Research and Application 18 (1993), for the additive model that the terms correct.
 */
@NullMarked
package org.isolume.core.model;

import org.jspecify.annotations.NullMarked;
