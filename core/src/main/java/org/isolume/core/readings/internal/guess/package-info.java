/** The third stage: a grid to a form and its doubts. It makes no readings. */
@NullMarked
package org.isolume.core.readings.internal.guess;

import org.jspecify.annotations.NullMarked;
