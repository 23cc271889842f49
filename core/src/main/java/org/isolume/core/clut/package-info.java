/** Applies colour transforms to frames of pixels, fast. */
@NullMarked
package org.isolume.core.clut;

import org.jspecify.annotations.NullMarked;
