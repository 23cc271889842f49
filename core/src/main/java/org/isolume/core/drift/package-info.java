/** What becomes of a calibration when the display or the room changes. */
@NullMarked
package org.isolume.core.drift;

import org.jspecify.annotations.NullMarked;
