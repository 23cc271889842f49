/** Reads ICC profiles. */
@NullMarked
package org.isolume.core.icc;

import org.jspecify.annotations.NullMarked;
