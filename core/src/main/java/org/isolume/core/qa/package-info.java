/** The measures that a display is judged by. */
@NullMarked
package org.isolume.core.qa;

import org.jspecify.annotations.NullMarked;
