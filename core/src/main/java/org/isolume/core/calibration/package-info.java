/** From a display's readings to the table that calibrates it. */
@NullMarked
package org.isolume.core.calibration;

import org.jspecify.annotations.NullMarked;
