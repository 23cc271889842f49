/** Faster kernels that keep the tolerance or decline. {@code Accelerators} lists them. */
@NullMarked
package org.isolume.core.clut.internal.accelerators;

import org.jspecify.annotations.NullMarked;
