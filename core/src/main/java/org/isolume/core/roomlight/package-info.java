/** What a change of the room's light does to a calibrated display. */
@NullMarked
package org.isolume.core.roomlight;

import org.jspecify.annotations.NullMarked;
