/** The block of pixels that one thread works on, and the passes over it. */
@NullMarked
package org.isolume.core.clut.internal.block;

import org.jspecify.annotations.NullMarked;
