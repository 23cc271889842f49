/** The steps on the Vector API. They are compiled apart, and loaded by name. */
@NullMarked
package org.isolume.core.clut.internal.vector;

import org.jspecify.annotations.NullMarked;
