/** Real monitors: their identities, their video LUTs, and the windows that fill them. */
@NullMarked
package org.isolume.daemon.screen;

import org.jspecify.annotations.NullMarked;
