/** Calibration that follows the room's light (ICC White Paper 44, 8.5.3). */
@NullMarked
package org.isolume.daemon.room;

import org.jspecify.annotations.NullMarked;
