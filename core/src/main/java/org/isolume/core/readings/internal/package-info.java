/**
 * Reads a sheet in four stages, each in a package of its own and each with an immutable result.
 *
 * <ol>
 *   <li>{@code file} turns bytes into rows of text, and knows nothing of displays.
 *   <li>{@code grid} makes cells of them, which can be walked down or across.
 *   <li>{@code guess} proposes a {@code form}, with a question for whatever it is not sure of. It
 *       is skipped when the user gives a form, or when the file has a saved form's fingerprint.
 *   <li>{@code reader} reads the cells that the form names. Nothing else makes a reading.
 * </ol>
 *
 * <p>The guess can tell the reader only what a form can hold. So whatever it decides can be shown,
 * corrected and saved, and a saved guess reads its file exactly as the guess did. With either kind
 * of form, numbers that it does not explain raise questions if they could change a verdict, and no
 * display passes while one is open. Nothing here is shared between threads but compiled patterns.
 */
@NullMarked
package org.isolume.core.readings.internal;

import org.jspecify.annotations.NullMarked;
