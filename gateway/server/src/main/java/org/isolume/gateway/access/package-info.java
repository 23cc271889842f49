/** Finds who a caller is and decides what they may do. */
@NullMarked
package org.isolume.gateway.access;

import org.jspecify.annotations.NullMarked;
