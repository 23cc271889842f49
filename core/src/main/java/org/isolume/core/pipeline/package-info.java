/** Colour transforms as chains of small stages, evaluated plainly in double precision. */
@NullMarked
package org.isolume.core.pipeline;

import org.jspecify.annotations.NullMarked;
