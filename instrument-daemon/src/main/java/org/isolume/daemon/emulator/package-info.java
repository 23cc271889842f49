/** Emulated displays, and meters that speak the real ones' bytes while looking at them. */
@NullMarked
package org.isolume.daemon.emulator;

import org.jspecify.annotations.NullMarked;
