/** Curves, 3D tables and the entries of the colour cache, in whole numbers. */
@NullMarked
package org.isolume.core.clut.internal.integers;

import org.jspecify.annotations.NullMarked;
