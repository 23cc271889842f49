/** A pipeline's stages in single precision, each with a bound on its error. */
@NullMarked
package org.isolume.core.clut.internal.floats;

import org.jspecify.annotations.NullMarked;
