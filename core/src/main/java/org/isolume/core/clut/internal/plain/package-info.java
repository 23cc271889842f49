/** The plain kernels, which take any pipeline and work in double precision. */
@NullMarked
package org.isolume.core.clut.internal.plain;

import org.jspecify.annotations.NullMarked;
