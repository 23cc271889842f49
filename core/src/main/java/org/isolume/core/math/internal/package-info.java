/** Mathematics that several packages share. It is no part of the library's interface. */
@NullMarked
package org.isolume.core.math.internal;

import org.jspecify.annotations.NullMarked;
