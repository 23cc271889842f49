/** Measuring a display on which nothing can be installed, with a person changing its patterns. */
@NullMarked
package org.isolume.daemon.external;

import org.jspecify.annotations.NullMarked;
