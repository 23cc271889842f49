/** Curve fitting and interpolation. */
@NullMarked
package org.isolume.core.math;

import org.jspecify.annotations.NullMarked;
