/** Colour values, colour differences and the conversions between them. */
@NullMarked
package org.isolume.core.color;

import org.jspecify.annotations.NullMarked;
